#include <fmt/format.h>
#include <gmock/gmock.h>
#include <tbb/global_control.h>

#include <cstdlib>

#include "citygen/geometry/grid_cells.h"
#include "citygen/hills.h"
#include "citygen/sea.h"
#include "tests/citygen/cities/city_faults.h"
#include "tests/support/small_worlds.h"
#include "world/base/random.h"
#include "world/geometry/polygon_ops.h"
#include "world/street_network.h"

namespace spokecity {
namespace {

using testing::IsEmpty;

class EveryLayout : public testing::TestWithParam<CityLayout> {
 protected:
  static CityOptions town(double side) {
    return {.seed = 3, .size = {side, side}, .layout = GetParam()};
  }
};

CityOptions drawn_options(CityLayout layout, std::uint64_t draw) {
  Random random(draw, "options", static_cast<std::uint64_t>(layout));
  CityOptions options{.seed = random.next(), .layout = layout};
  const double longest = layout == CityLayout::voronoi ? 1400 : 1000;
  for (int axis = 0; axis < 2; ++axis) {
    options.size[axis] = std::round(random.uniform(200, longest));
    options.center[axis] = random.chance(0.5) ? 0 : std::round(random.uniform(-9000, 9000));
  }
  options.block_size = std::round(random.uniform(20, 150));
  options.max_height = random.pick(std::array{8.0, 12.5, 40.0, 150.0, 500.0});
  options.style = random.chance(0.2) ? CityStyle::classic : CityStyle::varied;
  options.height_function = static_cast<HeightFunction>(random.integer(0, 2));
  options.rings = random.integer(0, options.size.minCoeff() > 400 ? 3 : 1);
  options.water = static_cast<WaterChoice>(random.integer(0, 3));
  options.waterline = random.uniform(0, 0.4);
  options.walls = random.chance(0.5);
  if (random.chance(0.3)) options.fields = {{FieldKind::contour, options.center, 5000}};
  return options;
}

// SPOKECITY_PROPERTY_CASES=200 makes a longer search.
TEST_P(EveryLayout, KeepsItsPromisesOverSeedsSizesAndBlockSizes) {
  const char* asked = std::getenv("SPOKECITY_PROPERTY_CASES");
  const std::uint64_t cases = asked != nullptr ? parse_whole_number(asked).value() : 25;
  std::size_t buildings = 0;
  for (std::uint64_t draw = 0; draw < cases; ++draw) {
    const CityOptions options = drawn_options(GetParam(), draw);
    const World world = generated_world(options);
    EXPECT_THAT(city_faults(world, options.max_height), IsEmpty())
        << fmt::format("draw {}: --seed {} --size {}x{} --block-size {}", draw, options.seed,
                       options.size.x(), options.size.y(), options.block_size);
    buildings += world.city.buildings.size();
  }
  EXPECT_GT(buildings, 50 * cases);
}

TEST_P(EveryLayout, GivesTheSameCityOnOneThreadAndAnotherForAnotherSeed) {
  CityOptions options = town(900);
  const World many = generated_world(options);
  const tbb::global_control one(tbb::global_control::max_allowed_parallelism, 1);
  const World single = generated_world(options);
  EXPECT_TRUE(many.city == single.city);
  EXPECT_TRUE(many.terrain.posts() == single.terrain.posts());
  ++options.seed;
  EXPECT_FALSE(many.city.roads == generated_world(options).city.roads);
}

TEST_P(EveryLayout, LeavesAMountainsideBare) {
  CityOptions options = town(900);
  options.water = WaterChoice::none;
  options.waterline = 0;
  Grid posts = terrain_grid_for(options.bounds());
  set_each_cell(posts, [](const Vec2& point) { return 0.6 * std::max(point.x() - 100, 0.0); });
  const World world = generated_world(options, Terrain(posts));
  EXPECT_THAT(city_faults(world, options.max_height), IsEmpty());
  EXPECT_GT(world.city.buildings.size(), 100U);
  for (const Road& road : world.city.roads) EXPECT_LT(bounds_of(road.points).max().x(), 115);
  for (const Building& building : world.city.buildings) {
    EXPECT_LT(bounds_of(outline_of(building.body.footprint)).max().x(), 125);
  }
}

TEST_P(EveryLayout, WarnsWhenNothingCanBeBuilt) {
  CityOptions options = town(600);
  options.water = WaterChoice::none;
  options.waterline = 0;
  Warnings warnings;
  const World world = generate_city(options, sloping_terrain({0.7, 0}, 500), {}, {}, warnings);
  EXPECT_THAT(world.city.roads, IsEmpty());
  EXPECT_THAT(warnings, testing::ElementsAre(testing::HasSubstr("no buildings")));
}

TEST_P(EveryLayout, KeepsOutOfTheSea) {
  const CityOptions options = town(800);
  Terrain terrain = hills_terrain(options.bounds(), 5);
  const HeightRange range = terrain.range_under({corners_of(options.bounds())});
  const Polygons sea = flood(terrain, std::lerp(range.low, range.high, 0.3));
  const World world = generated_world(options, terrain, sea);
  EXPECT_THAT(city_faults(world, options.max_height), IsEmpty());
  EXPECT_GT(world.city.buildings.size(), 50U);
  for (const Road& road : world.city.roads) {
    EXPECT_TRUE(road.type == RoadType::major || line_inside(road.points, sea).empty());
  }
}

TEST_P(EveryLayout, HasJunctionsFitToDriveThrough) {
  const City city = generated_world(town(1500)).city;
  std::vector<Road> driven = city.roads;
  std::erase_if(driven, [](const Road& road) { return road.type == RoadType::path; });
  const StreetNetwork network = build_street_network(driven);
  for (const Street& street : network.streets) {
    const auto is_junction = [&](int end) {
      return network.nodes[street.ends[end].node].arms.size() > 2;
    };
    EXPECT_TRUE(!is_junction(0) || !is_junction(1) || street.length > 12)
        << street.length << " m at " << street.points[0].transpose();
  }
  for (const StreetNode& node : network.nodes) {
    for (std::size_t i = 0; i < node.arms.size() && node.arms.size() > 1; ++i) {
      const Vec2 one = station_at(network.outward(node.arms[i]), 0).direction;
      const Vec2 next =
          station_at(network.outward(node.arms[(i + 1) % node.arms.size()]), 0).direction;
      EXPECT_LT(one.dot(next), std::cos(radians(25))) << node.position.transpose();
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Layouts, EveryLayout,
                         testing::Values(CityLayout::spoke, CityLayout::tensor,
                                         CityLayout::voronoi),
                         [](const auto& each) {
                           return std::string(name_of(each.param, city_layout_names));
                         });

TEST(CityFaults, FindsWhatItLooksFor) {
  World world = generated_world({.size = {400, 400}});
  world.city.buildings.push_back(world.city.buildings[0]);
  world.city.buildings.push_back(box_building(9000, {0, 0}, 5, 5, 151));
  world.city.roads.push_back({.points = {{900, 0}, {950, 0}}});
  const auto faults = city_faults(world, 150);
  for (const char* words :
       {"meets road", "too tall", "not connected", "no name", "leaves the city"}) {
    EXPECT_THAT(faults, testing::Contains(testing::HasSubstr(words)));
  }
  EXPECT_THAT(faults,
              testing::Contains(testing::EndsWith(fmt::format(" {}", world.city.buildings[0].id))));
}

}  // namespace
}  // namespace spokecity
