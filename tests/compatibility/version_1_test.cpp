// The files in version-1/ stand for those that users keep. Never change or regenerate them: a
// release that fails here has broken its users' files. A new format version gets a new folder.

#include <gmock/gmock.h>

#include "formats/city/catalogue_file.h"
#include "formats/city/city_file.h"
#include "formats/flight/path_file.h"
#include "formats/targets/target_file.h"
#include "tests/support/data_files.h"

namespace spokecity {
namespace {

std::filesystem::path version_1(const char* name) {
  return source_path("tests/compatibility/version-1") / name;
}

TEST(Version1, AGeneratedCityAndItsTerrainOpen) {
  const World world = read_world(version_1("generated.cit"));
  EXPECT_EQ(world.city.origin, (LatLon{46.872, -113.994}));
  EXPECT_THAT(world.city.generator, testing::Contains(testing::Pair("seed", "7")));
  EXPECT_EQ(world.city.buildings.size(), 57U);
  EXPECT_EQ(world.city.roads.size(), 7U);
  EXPECT_EQ(world.city.trees.size(), 84U);
  // The ground is the plane 100 + 0.05 east + 0.02 north.
  EXPECT_NEAR(world.terrain.height_at({83, -45}), 103.25, 1e-4);
  EXPECT_EQ(world.terrain.posts().spacing, 10);
}

TEST(Version1, ATypedCityKeepsItsMeaning) {
  const City city = read_world(version_1("typed.cit")).city;
  const Vec2 offset(30, -20);
  EXPECT_EQ(city.name, "Café & Quay");
  EXPECT_EQ(city.size, Vec2(400, 300));
  EXPECT_EQ(city.textures, version_1("textures.txt"));
  EXPECT_EQ(city.generator, (Settings{{"layout", "spoke"}, {"seed", "7"}, {"terrain", "b.tif"}}));
  EXPECT_EQ(city.roads.at(0),
            (Road{1, 0, RoadType::major, 20, 3, "Alder Avenue", {{-170, -20}, {230, -7.5}}}));

  const Neighborhood& quay = city.neighborhoods.at(0);
  EXPECT_EQ(quay.type, "harbor");
  EXPECT_EQ(quay.affluence, 0.5);
  EXPECT_TRUE(quay.walled);
  EXPECT_EQ(area_of(quay.outline), 200 * 150 - 8);

  ASSERT_EQ(city.buildings.size(), 3U);
  EXPECT_EQ(city.buildings[0].neighborhood, 2U);
  EXPECT_EQ(city.buildings[0].body,
            (Volume{Rectangle{Vec2(80, 120) + offset, 12, 8, radians(22)}, 8, 0, RoofShape::gable,
                    3, "brick-1", "roof-tile", rgb(0xffeedd)}));
  EXPECT_EQ(city.buildings[1].id, 5U) << "assigned ids are in users' instance images";
  EXPECT_EQ(area_of(outline_of(city.buildings[1].body.footprint)), 3400);
  EXPECT_EQ(city.buildings[2].id, 7U);
  EXPECT_EQ(city.buildings[2].parts.at(1).min_height, 10);

  EXPECT_EQ(city.flat_buildings.at(0).texture, "park");
  EXPECT_EQ(city.trees.at(0), (Tree{8, 0, Vec2(3, -40) + offset, 9, 3, TreeKind::conifer}));
  EXPECT_EQ(area_of(city.waters.at(0).outline), 1250);
  EXPECT_EQ(city.walls.at(0).height, 8);
  EXPECT_EQ(city.places.at(0).position, Vec2(1, 2) + offset);
}

TEST(Version1, TargetsKeepTheirMeaning) {
  const std::vector<Target> targets = read_targets(version_1("typed.tgt"));
  ASSERT_EQ(targets.size(), 8U);
  EXPECT_EQ(targets[0].position, Vec2(1, 2));
  EXPECT_EQ(targets[0].height, 30);
  EXPECT_EQ(targets[0].radius, 4);
  EXPECT_EQ(targets[0].color, rgb(0xff002a));
  EXPECT_EQ(std::get<StraightMove>(targets[1].move).velocity, Vec2(3, -4));
  EXPECT_EQ(targets[2].kind, TargetKind::bus);
  EXPECT_EQ(targets[2].heading, radians(45));
  EXPECT_EQ(std::get<CircleMove>(targets[2].move).radius, 50);
  EXPECT_EQ(std::get<RectangleMove>(targets[3].move).box.min(), Vec2(-13, -12));
  EXPECT_EQ(std::get<RectangleMove>(targets[4].move).box.max(), Vec2(9, 20));
  EXPECT_EQ(std::get<RandomMove>(targets[5].move).turn_radius, 20);
  EXPECT_EQ(std::get<RoadMove>(targets[6].move).speed, 12);
  EXPECT_EQ(targets[7].kind, TargetKind::pedestrian);
  EXPECT_TRUE(std::get<WaypointsMove>(targets[7].move).loop);
}

TEST(Version1, ACatalogueAndTheBuiltInNamesOpen) {
  const TextureCatalogue catalogue = read_catalogue(version_1("textures.txt"));
  const TextureEntry* shop = catalogue.find("shop-front");
  ASSERT_NE(shop, nullptr);
  EXPECT_EQ(std::tuple(shop->min_height, shop->max_height, shop->width, shop->height, shop->bays,
                       shop->floors),
            std::tuple(5.0, 20.0, 12.0, 9.0, 3, 2));
  EXPECT_NE(catalogue.find("small-brick"), nullptr);
  for (const Building& building : read_city(version_1("generated.cit")).city.buildings) {
    EXPECT_NE(catalogue.find(building.body.texture), nullptr) << building.body.texture;
  }
}

TEST(Version1, APathOpens) {
  EXPECT_THAT(read_path(version_1("path.csv")),
              testing::ElementsAre(Vec3(-90, -90, 160.5), Vec3(90, 80, 170)));
}

}  // namespace
}  // namespace spokecity
