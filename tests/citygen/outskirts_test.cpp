#include <gmock/gmock.h>

#include "citygen/hills.h"
#include "citygen/streets/waterside.h"
#include "formats/city/catalogue_file.h"
#include "pipeline/cities/generate.h"
#include "world/far_ground.h"
#include "world/geometry/polygon_ops.h"
#include "world/town_extent.h"

namespace spokecity {
namespace {

World plain_town_for_outskirts(CityLayout layout, std::uint64_t seed, BuiltInTerrain ground) {
  GenerateOptions options;
  options.city.seed = seed;
  options.city.size = {800, 800};
  options.city.layout = layout;
  options.scenery.ground.terrain = {ground};
  Warnings warnings;
  return generate_world(options, warnings);
}

TEST(FarHills, RiseFromTheCitysGroundToMountainsWithoutAStep) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    const Terrain terrain = hills_terrain(grown(Box2(Vec2(0, 0)), 300), seed);
    EXPECT_GT(terrain.range_under({corners_of(grown(terrain.bounds(), 12'000))}).high, 700);
    EXPECT_LT(steepest_far_ground(terrain, grown(terrain.bounds(), 100)), 0.35);
  }
}

TEST(FarHills, LetASeededSeaOpenOutToTheHorizon) {
  for (const BuiltInTerrain ground : {BuiltInTerrain::hills, BuiltInTerrain::flat}) {
    const World world = plain_town_for_outskirts(CityLayout::tensor, 3, ground);
    const Terrain& terrain = world.terrain;
    const double level = terrain.height_at(point_inside(world.city.waters.at(0).outline));
    EXPECT_THAT(terrain.far_ground().water_levels, testing::ElementsAre(level));
    int wet = 0;
    for (int heading = 0; heading < 360; ++heading) {
      wet += terrain.height_at(25'000 * heading_vector(radians(heading))) == level ? 1 : 0;
    }
    EXPECT_GT(wet, 60);
    EXPECT_LT(wet, 220);
    EXPECT_LT(steepest_far_ground(terrain, grown(terrain.bounds(), 30)), 0.5);
  }
}

void expect_outskirts_stand_clear(const World& world, const City& plain) {
  const City& city = world.city;
  const Waterside waterside(city.waters);
  const auto expect_off_roads = [&](const Polygon& outline, std::size_t first_road) {
    for (const Road& road : std::span(city.roads).subspan(first_road)) {
      if (!grown(bounds_of(road.points), 20).intersects(bounds_of(outline))) continue;
      EXPECT_THAT(intersection_of({outline}, buffered_line(road.points, half_span_of(road))),
                  testing::IsEmpty());
    }
  };
  for (std::size_t i = 0; i < city.buildings.size(); ++i) {
    const Polygon outline = outline_of(city.buildings[i].body.footprint);
    const bool added = i >= plain.buildings.size();
    expect_off_roads(outline, added ? 0 : plain.roads.size());
    if (!added) continue;
    EXPECT_LE(city.buildings[i].body.height, 12);
    EXPECT_NE(city.buildings[i].body.texture, "");
    EXPECT_TRUE(waterside.is_dry(outline.outer[0]));
    for (std::size_t other = plain.buildings.size(); other < i; ++other) {
      EXPECT_GT(distance_to(outline, outline_of(city.buildings[other].body.footprint).outer[0]),
                0.5);
    }
  }
}

TEST(Outskirts, ThinOutAlongRoadsThatLeaveTheTown) {
  std::array<int, 2> near_and_far{};
  for (const CityLayout layout : {CityLayout::spoke, CityLayout::tensor, CityLayout::voronoi}) {
    World world = plain_town_for_outskirts(layout, 2, BuiltInTerrain::hills);
    const City plain = world.city;
    City& city = world.city;
    city.detail = CityDetail::full;
    add_outskirts(world, {.seed = 2, .max_height = 12, .catalogue = &built_in_catalogue()});
    ASSERT_TRUE(std::ranges::equal(plain.roads, std::span(city.roads).first(plain.roads.size())));
    ASSERT_TRUE(std::ranges::equal(plain.buildings,
                                   std::span(city.buildings).first(plain.buildings.size())));
    ASSERT_GE(city.roads.size(), plain.roads.size() + 4);
    double farthest = 0;
    for (std::size_t i = plain.roads.size(); i < city.roads.size(); ++i) {
      const Polyline& line = city.roads[i].points;
      farthest = std::max(farthest, city.bounds().exteriorDistance(line.back()));
      EXPECT_TRUE(std::ranges::any_of(std::span(city.roads).first(i), [&](const Road& other) {
        return distance_to(other.points, line[0]) < 0.01;
      }));
    }
    EXPECT_GT(farthest, 600);
    EXPECT_TRUE(grown(city.bounds(), 1100).contains(extent_of(city)));
    EXPECT_TRUE(grown(city.bounds(), 150).contains(town_extent_of(city)));
    for (const Building& building : std::span(city.buildings).subspan(plain.buildings.size())) {
      const double out =
          city.bounds().exteriorDistance(outline_of(building.body.footprint).outer[0]);
      if (out < 500) ++near_and_far[out < 250 ? 0 : 1];
    }
    expect_outskirts_stand_clear(world, plain);
  }
  EXPECT_GT(near_and_far[1], 10);
  EXPECT_GT(near_and_far[0], 1.5 * near_and_far[1]);
}

}  // namespace
}  // namespace spokecity
