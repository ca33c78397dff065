#include "planner/path_score.h"

#include <gmock/gmock.h>

namespace spokecity {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(PathScore, MeasuresTurnsAndSlopes) {
  const Obstacles obstacles{World{}};
  const FlightRules rules{.vehicle = Airframe::fixed_wing, .turn_radius = 80};
  Path helix(100);
  for (int i = 0; i < 100; ++i) helix[i] = at_height(80 * rotation_vector(i / 50.0), 20 + 0.16 * i);
  const PathScore score = score_path(obstacles, helix, rules);
  EXPECT_NEAR(score.tightest_turn, 80, 1e-6);
  EXPECT_NEAR(score.steepest_climb, std::atan(0.1), 1e-5);
  EXPECT_TRUE(score.safe());
  // Long legs do not make a corner gentle.
  EXPECT_THAT(score_path(obstacles, {{0, 0, 110}, {400, 0, 110}, {400, 400, 10}}, rules).faults,
              ElementsAre(HasSubstr("radius of 1.41 m"), HasSubstr("descends at 14.04")));
}

TEST(PathScore, AFaultShowsThatTheLimitIsBroken) {
  const Obstacles obstacles{World{}};
  const FlightRules rules{.max_altitude = 120};
  EXPECT_THAT(score_path(obstacles, {{0, 0, 4.999997}, {0, 900, 120.0004}}, rules).faults,
              ElementsAre(HasSubstr("only 4.999997 m"), HasSubstr("to 120.000400 m above"),
                          HasSubstr("altitude of 120.000400 m")));
  const FlightRules gentle{.vehicle = Airframe::fixed_wing, .max_climb = radians(2)};
  const Path climb{{0, 0, 10}, {0, 100, 10 + 100 * std::tan(radians(2.004))}};
  EXPECT_THAT(score_path(obstacles, climb, gentle).faults,
              ElementsAre(HasSubstr("at 2.004000 degrees")));
}

}  // namespace
}  // namespace spokecity
