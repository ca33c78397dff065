#include "planner/routes/dubins_airplane.h"

#include <gmock/gmock.h>
#include <ompl/base/ScopedState.h>
#include <ompl/base/spaces/DubinsStateSpace.h>

#include "planner/path_score.h"
#include "planner/routes/motions.h"
#include "tests/planner/test_towns.h"

namespace spokecity {
namespace {

constexpr AirplaneLimits test_limits{100, 0.2, 0.1};

Waypoint random_waypoint(Random& random, double reach, double height) {
  Waypoint waypoint;
  for (int axis = 0; axis < 3; ++axis) {
    waypoint.position[axis] = random.uniform(-1, 1) * (axis < 2 ? reach : height);
  }
  waypoint.rotation = random.uniform(-pi, pi);
  return waypoint;
}

TEST(DubinsAirplane, TurnRadiusFollowsFromAirspeedAndBank) {
  EXPECT_NEAR(FlightRules{}.turn_radius, 136.6, 0.05);
}

TEST(DubinsAirplane, LevelCurvesAreAsLongAsOmplsDubinsPaths) {
  const auto plane = std::make_shared<ompl::base::DubinsStateSpace>(test_limits.turn_radius);
  ompl::base::ScopedState<> from(plane);
  ompl::base::ScopedState<> to(plane);
  Random random(1, "poses");
  for (int trial = 0; trial < 1000; ++trial) {
    const Waypoint a = random_waypoint(random, 300, 0);
    const Waypoint b = random_waypoint(random, 300, 0);
    from = std::vector{a.position.x(), a.position.y(), a.rotation};
    to = std::vector{b.position.x(), b.position.y(), b.rotation};
    ASSERT_NEAR(airplane_curve(a, b, test_limits).length(), from.distance(to), 1e-3);
  }
}

TEST(DubinsAirplane, EveryCurveJoinsItsEndsWithinTheLimits) {
  Random random(2, "poses");
  for (int trial = 0; trial < 3000; ++trial) {
    Waypoint a = random_waypoint(random, 300, 120);
    Waypoint b = random_waypoint(random, 300, 120);
    if (trial % 10 == 0) b.position.head<2>() = plan_of(a.position);
    if (trial % 3 == 0) a.rotation = free_rotation;
    if (trial % 4 == 0) b.rotation = free_rotation;
    const AirplaneCurve curve = airplane_curve(a, b, test_limits);
    for (const auto& [reached, wanted] : {std::pair{curve.at(0), a}, {curve.at(1), b}}) {
      ASSERT_LT((reached.position - wanted.position).norm(), 1e-6) << trial;
      ASSERT_TRUE(std::isnan(wanted.rotation) ||
                  std::abs(wrap_angle(reached.rotation - wanted.rotation)) < 1e-8);
    }
    ASSERT_LE(curve.slope, test_limits.climb_slope + 1e-12);
    ASSERT_GE(curve.slope, -test_limits.descent_slope - 1e-12);
    for (const CurvePiece& piece : curve.pieces) ASSERT_LE(std::abs(piece.curvature), 0.01 + 1e-12);
  }
}

TEST(DubinsAirplane, AHelixClimbsAsSteeplyAsAllowed) {
  const AirplaneCurve curve = airplane_curve({{0, 0, 0}, 0}, {{300, 0, 400}, 0}, test_limits);
  EXPECT_NEAR(curve.run, 400 / 0.2, 1e-9);
  EXPECT_NEAR(std::abs(curve.pieces[0].length * curve.pieces[0].curvature), 4 * pi, 1e-9);
}

TEST(DubinsAirplane, AFreeEndIsNoLongerThanAnyHeading) {
  Random random(3, "poses");
  for (int trial = 0; trial < 300; ++trial) {
    const Waypoint a = random_waypoint(random, trial % 2 == 0 ? 900 : 100, 0);
    Waypoint b = random_waypoint(random, 100, 0);
    const double to_free = airplane_curve(a, {b.position}, test_limits).run;
    const double from_free = airplane_curve({b.position}, a, test_limits).run;
    for (int degree = 0; degree < 360; degree += 6) {
      b.rotation = radians(degree);
      ASSERT_LE(to_free, airplane_curve(a, b, test_limits).run + 1e-9);
      ASSERT_LE(from_free, airplane_curve(b, a, test_limits).run + 1e-9);
    }
  }
}

TEST(Motions, ACurveIsClearJustWhenItsRowsAre) {
  const Obstacles obstacles(rough_sampler(4));
  FlightRules rules{.ceiling = 45, .vehicle = Airframe::fixed_wing, .turn_radius = 25};
  const Airspace airspace(obstacles, rules, grown(obstacles.extent(), 300));
  const Motions motions(airspace);
  FlightRules stricter = rules;
  stricter.clearance += 0.05;
  stricter.ceiling -= 0.05;
  Random random(4, "curves");
  int clear = 0;
  for (int trial = 0; trial < 400; ++trial) {
    Route route{random_waypoint(random, 110, 12), random_waypoint(random, 110, 12)};
    for (Waypoint& end : route) end.position.z() += 134;
    const Path rows = motions.rows_of(route);
    if (motions.is_clear(route[0], route[1])) {
      ASSERT_THAT(score_path(obstacles, rows, rules).faults, testing::IsEmpty());
      ++clear;
    } else {
      ASSERT_FALSE(score_path(obstacles, rows, stricter).safe()) << trial;
    }
  }
  EXPECT_GT(clear, 20);
  EXPECT_LT(clear, 380);
}

}  // namespace
}  // namespace spokecity
