#include "world/street_network.h"

#include <gmock/gmock.h>

#include "tests/support/small_worlds.h"

namespace spokecity {
namespace {

TEST(StreetNetwork, GridHasEulersCounts) {
  const StreetNetwork network = build_street_network(sampler_world().city.roads);
  EXPECT_EQ(network.nodes.size(), 9U);
  EXPECT_EQ(network.streets.size(), 12U);
  EXPECT_EQ(count_street_pieces(sampler_world().city.roads), 1U);
}

TEST(StreetNetwork, JoinsARoadThatStopsJustShortAndNotOneThatStopsWellShort) {
  const auto pieces_with_gap = [](double gap) {
    return count_street_pieces(
        {{.points = {{-50, 0}, {50, 0}}}, {.points = {{0, 80}, {0, 40}, {0, gap}}}});
  };
  EXPECT_EQ(pieces_with_gap(0.1), 1U);
  EXPECT_EQ(pieces_with_gap(-0.1), 1U);
  EXPECT_EQ(pieces_with_gap(2), 2U);
}

TEST(StreetNetwork, KeepsALoopWhole) {
  const auto network =
      build_street_network({{.points = {{0, 0}, {90, 0}, {90, 90}, {0, 90}, {0, 0}}}});
  ASSERT_EQ(network.streets.size(), 1U);
  EXPECT_DOUBLE_EQ(network.streets[0].length, 360);
  EXPECT_EQ(network.nodes.at(0).arms.size(), 2U);
}

TEST(StreetNetwork, CrossingsLieClearOfTheOtherCarriagewayAtAnyAngle) {
  for (const double angle : {25.0, 45.0, 90.0}) {
    const Vec2 slant = 200 * rotation_vector(radians(angle));
    const std::vector<Road> roads{{.width = 14, .points = {{-200, 0}, {200, 0}}},
                                  {.width = 8, .points = {-slant, slant}}};
    for (const Street& street : build_street_network(roads).streets) {
      const bool leaves = street.ends[0].crossing;
      ASSERT_NE(leaves, street.ends[1].crossing);
      const Station at = station_at(
          street.points, leaves ? street.ends[0].setback : street.length - street.ends[1].setback);
      const Road& other = roads[1 - street.road];
      for (const double side : {-0.5, 0.5}) {
        const Vec2 kerb = at.point + side * roads[street.road].width * left_of(at.direction);
        EXPECT_GT(distance_to(other.points, kerb), other.width / 2) << angle;
      }
    }
  }
}

}  // namespace
}  // namespace spokecity
