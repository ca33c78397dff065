#include <gmock/gmock.h>

#include <set>

#include "citygen/district_edits.h"
#include "citygen/layouts/voronoi/voronoi_cells.h"
#include "tests/citygen/cities/city_faults.h"
#include "tests/support/refusal.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

CityOptions walled_town(double side) {
  return {.seed = 7, .size = {side, side}, .layout = CityLayout::voronoi, .walls = true};
}

std::set<std::string> uses_in(const City& city, Id district) {
  std::set<std::string> uses;
  for (const Building& building : city.buildings) {
    if (building.neighborhood == district) uses.insert(building.use);
  }
  return uses;
}

const Neighborhood& first_of_type(const City& city, const std::string& type) {
  return city.neighborhoods.at(std::ranges::find(city.neighborhoods, type, &Neighborhood::type) -
                               city.neighborhoods.begin());
}

TEST(VoronoiCells, TileTheBoxAndGrowMoreEvenWithRelaxation) {
  const auto spread_after = [](int relaxations) {
    double sum = 0;
    double squares = 0;
    for (const Ring& cell : relaxed_cells({Vec2(0, 0), Vec2(3000, 2000)}, 150, relaxations, 1)) {
      sum += signed_area(cell);
      squares += std::pow(signed_area(cell) - 40'000, 2);
    }
    EXPECT_NEAR(sum, 6e6, 1);
    return std::sqrt(squares / 150);
  };
  EXPECT_LT(spread_after(5), 0.6 * spread_after(0));
}

TEST(VoronoiLayout, HasAllThirteenTypesWhichDecideWhatIsBuilt) {
  const City city = generated_world(walled_town(2000)).city;
  const DistrictBorders borders = district_borders(city);
  std::map<std::string, std::set<std::string>> built;
  for (std::size_t i = 0; i < borders.size(); ++i) {
    const Neighborhood& district = city.neighborhoods[i];
    built[district.type].merge(uses_in(city, district.id));
    EXPECT_NEAR(*district.desirability, (*district.elevation + *district.affluence) / 2, 1e-12);
    EXPECT_EQ(district.type == "water", *district.elevation <= 0.2);
    EXPECT_LE(district.desirability, first_of_type(city, "castle").desirability);
    if (district.type != "castle") continue;
    for (const auto& other : borders[i])
      EXPECT_EQ(city.neighborhoods[other.value()].type, "military");
  }
  EXPECT_EQ(built.size(), 13U);
  EXPECT_EQ(std::ranges::count(city.buildings, "castle", &Building::use), 1);
  EXPECT_THAT(built["farm"], testing::ElementsAre("barn", "farmhouse"));
  EXPECT_THAT(built["military"], testing::ElementsAre("barracks"));
  EXPECT_THAT(built["university"], testing::ElementsAre("university"));
  EXPECT_THAT(built["harbor"], testing::Contains("warehouse"));
  EXPECT_THAT(built["religious"], testing::Contains("church"));
  for (const char* type : {"water", "park", "empty"}) EXPECT_THAT(built[type], testing::IsEmpty());
  EXPECT_GT(std::ranges::count(city.walls, "pier", &Wall::texture), 3);
  EXPECT_GT(std::ranges::count(city.walls, "city-wall", &Wall::texture), 20);
  EXPECT_GT(std::ranges::count(city.flat_buildings, "field-1", &FlatBuilding::texture), 10);
}

TEST(VoronoiLayout, NoTownIsMostlyBarracksAndOthersKeepTheirCastles) {
  std::map<double, int> castles;
  for (const double side : {500, 600, 700, 900}) {
    for (std::uint64_t seed = 1; seed <= 20; ++seed) {
      const CityOptions options{.seed = seed, .size = {side, side}, .layout = CityLayout::voronoi};
      const auto districts = plan_districts({{}, flat_terrain(options.bounds())}, options);
      const auto count = [&](const char* type) {
        return std::ranges::count(districts, type, &Neighborhood::type);
      };
      EXPECT_LE(2 * count("military"), std::ssize(districts) - count("water"))
          << side << " " << seed;
      EXPECT_EQ(count("military") > 0, count("castle") == 1);
      castles[side] += static_cast<int>(count("castle"));
    }
  }
  CityOptions small{.seed = 3, .size = {600, 600}, .layout = CityLayout::voronoi};
  small.castle_at_any_size = true;
  const auto districts = plan_districts({{}, flat_terrain(small.bounds())}, small);
  EXPECT_EQ(std::ranges::count(districts, "castle", &Neighborhood::type), 1);
  EXPECT_GT(castles[700], 0);
  EXPECT_EQ(castles[900], 20);
}

TEST(DistrictEdits, ANewTypeRebuildsThatDistrictAlone) {
  const CityOptions options = walled_town(1400);
  const World before = generated_world(options);
  World world = before;
  const Id id = first_of_type(world.city, "medium").id;
  const auto rebuilt = rebuild_districts(
      world, set_district_type(world.city, id, DistrictType::university, options), options, {});
  EXPECT_THAT(rebuilt.districts, testing::ElementsAre(id));
  EXPECT_FALSE(rebuilt.terrain_changed);
  EXPECT_THAT(uses_in(world.city, id), testing::ElementsAre("university"));
  const auto without_it = [&](City city) {
    for_each_object_list(city, [&](auto& objects) {
      std::erase_if(objects, [&](const auto& object) { return object.neighborhood == id; });
    });
    city.neighborhoods.clear();
    return city;
  };
  EXPECT_TRUE(without_it(world.city) == without_it(before.city));
  EXPECT_THAT(
      refusal_of([&] { set_district_type(world.city, 99'999, DistrictType::park, options); }),
      testing::HasSubstr("no district 99999"));
}

TEST(DistrictEdits, TheBrushFloodsAndDrainsADistrict) {
  const CityOptions options = walled_town(1400);
  World world = generated_world(options);
  const Vec2 middle = centroid_of(first_of_type(world.city, "medium").outline.outer);
  const auto is_wet = [&] {
    return std::ranges::any_of(world.city.waters,
                               [&](const Water& water) { return contains(water.outline, middle); });
  };
  const auto stroke = [&](double amount) {
    return rebuild_districts(
        world, brush_districts(world.city, {BrushLayer::elevation, middle, 30, amount}, options),
        options, {});
  };
  EXPECT_TRUE(stroke(-1).terrain_changed);
  EXPECT_EQ(district_at(world.city, middle)->type, "water");
  EXPECT_TRUE(is_wet());
  EXPECT_EQ(world.terrain.gradient_at(middle).norm(), 0);
  stroke(0.7);
  EXPECT_FALSE(is_wet());
  EXPECT_FALSE(uses_in(world.city, district_at(world.city, middle)->id).empty());
  EXPECT_THAT(city_faults(world, options.max_height), testing::IsEmpty());
}

TEST(DistrictEdits, AnySeriesOfEditsLeavesASoundCityWithOneCastleAtMost) {
  const CityOptions options = walled_town(1200);
  World world = generated_world(options);
  Random random(1, "edits");
  for (int edit = 1; edit <= 39; ++edit) {
    const Neighborhood& district = random.pick(world.city.neighborhoods);
    const DistrictBrush brush{static_cast<BrushLayer>(random.integer(0, 2)),
                              centroid_of(district.outline.outer), 260, random.uniform(-0.5, 0.5)};
    const std::vector<Id> stale =
        edit % 3 == 0 ? brush_districts(world.city, brush, options)
                      : set_district_type(world.city, district.id,
                                          static_cast<DistrictType>(edit % 13), options);
    rebuild_districts(world, stale, options, {});
    EXPECT_LE(std::ranges::count(world.city.buildings, "castle", &Building::use), 1);
    if (edit % 13 != 0) continue;
    ASSERT_THAT(city_faults(world, options.max_height), testing::IsEmpty())
        << "after edit " << edit;
  }
}

TEST(DistrictEdits, TheBrushPaintsAndErasesWalls) {
  CityOptions options = walled_town(1400);
  options.walls = false;
  World world = generated_world(options);
  const auto wall_pieces_after = [&](double amount) {
    rebuild_districts(
        world, brush_districts(world.city, {BrushLayer::walls, {0, 0}, 300, amount}, options),
        options, {});
    return std::ranges::count(world.city.walls, "city-wall", &Wall::texture);
  };
  EXPECT_GT(wall_pieces_after(1), 12);
  EXPECT_EQ(wall_pieces_after(-1), 0);
}

}  // namespace
}  // namespace spokecity
