#include "citygen/streets/bridges.h"

#include <gmock/gmock.h>

#include "citygen/detail/add_detail.h"
#include "citygen/streets/waterside.h"
#include "tests/citygen/cities/city_faults.h"
#include "tests/support/overpass_world.h"
#include "world/decks.h"
#include "world/geometry/polygon_ops.h"
#include "world/street_network.h"

namespace spokecity {
namespace {

using testing::IsEmpty;

World with_bridges(World world, std::uint64_t seed) {
  raise_bridges(world, {.seed = seed});
  assign_missing_ids(world.city);
  return world;
}

void expect_same_plan(const City& plain, const City& raised) {
  EXPECT_TRUE(plain.buildings == raised.buildings);
  EXPECT_EQ(count_street_pieces(raised.roads), count_street_pieces(plain.roads));
  for (std::size_t i = 0; i < plain.roads.size(); ++i) {
    const Polyline& line = plain.roads[i].points;
    EXPECT_NEAR(length_of(raised.roads[i].points), length_of(line), 0.001);
    for (const Vec2& point : raised.roads[i].points) ASSERT_LT(distance_to(line, point), 0.002);
  }
}

TEST(RaisedBridges, SpanLevelWaterWithFourMetresOfHeadroom) {
  std::size_t spans = 0;
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    const CityLayout layout = seed % 2 == 0 ? CityLayout::voronoi : CityLayout::tensor;
    CityOptions options{.size = {900, 900}, .layout = layout, .water = WaterChoice::river};
    options.seed = seed;
    const World plain = generated_world(options);
    const World world = with_bridges(plain, seed);
    expect_same_plan(plain.city, world.city);
    EXPECT_THAT(deck_faults(world, 0.151), IsEmpty()) << seed;
    const Polygons water = outlines_of(world.city.waters);
    for (const Polygon& each : water) {
      const HeightRange range = world.terrain.range_under(each);
      EXPECT_NEAR(range.high, range.low, 0.01) << seed;
    }
    for (const Road& road : plain.city.roads) {
      for (const Polyline& wet : line_inside(road.points, water)) {
        double most = 0;
        for (int metres = 0; metres < length_of(wet); metres += 4) {
          const Vec3 surface = world.terrain.point_at(station_at(wet, metres).point);
          most = std::max(most, headroom_at(world, surface));
        }
        EXPECT_THAT(most, testing::AllOf(testing::Ge(4), testing::Le(7))) << seed;
        ++spans;
      }
    }
    EXPECT_EQ(std::ranges::count_if(world.city.walls, is_causeway_parapet), 0) << seed;
  }
  EXPECT_GE(spans, 4U);
}

TEST(RaisedBridges, CarryRoadsAndPathsOverRoadsInADryCity) {
  std::array<int, 2> crossings{};
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    CityOptions options{.size = {1100, 1100}};
    options.seed = seed;
    const World plain = generated_world(options);
    const World world = with_bridges(plain, seed);
    expect_same_plan(plain.city, world.city);
    EXPECT_THAT(deck_faults(world, 0.101), IsEmpty()) << seed;
    const Decks decks(world);
    for (const Tree& tree : world.city.trees) ASSERT_FALSE(decks.covers(tree.position, 1));
    for (const Road& upper : world.city.roads) {
      if (!has_deck(upper)) continue;
      for (const DeckPiece& piece : decks.pieces()) {
        const Vec3& top = piece.from.center;
        if (piece.road != &upper || top.z() - world.terrain.height_at(plan_of(top)) < 1) continue;
        for (const Road& lower : plain.city.roads) {
          if (lower.id == upper.id || lower.type == RoadType::path ||
              distance_to(lower.points, plan_of(top)) > lower.width / 2) {
            continue;
          }
          EXPECT_GT(headroom_at(world, world.terrain.point_at(plan_of(top))), 4.2) << seed;
          ++crossings[upper.type == RoadType::path ? 1 : 0];
        }
      }
    }
  }
  EXPECT_GT(crossings[0], 0);
  EXPECT_GT(crossings[1], 0);
}

}  // namespace
}  // namespace spokecity
