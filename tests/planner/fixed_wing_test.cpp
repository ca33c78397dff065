#include <gmock/gmock.h>
#include <ompl/base/ScopedState.h>
#include <ompl/base/spaces/DubinsStateSpace.h>

#include "planner/fixed_wing/arc_search.h"
#include "planner/plan.h"
#include "tests/planner/clearance_judge.h"
#include "tests/planner/test_towns.h"
#include "tests/support/refusal.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

const FlightRules wing_rules{.vehicle = Airframe::fixed_wing};

World open_field() {
  return {{.size = {2000, 2000}}};
}

/// Four buildings of 200 m round a yard. The west wall is at -80.
World walled_yard() {
  World world = open_field();
  world.city.buildings = {
      box_building(1, {0, 60}, 160, 40, 200), box_building(2, {-60, 0}, 40, 80, 200),
      box_building(3, {60, 0}, 40, 80, 200), box_building(4, {0, -60}, 160, 40, 200)};
  return world;
}

/// The shortest level way through points, by OMPL's Dubins paths between evenly turned headings.
double shortest_by_brute_force(const Path& points, double radius, int headings) {
  const auto plane = std::make_shared<ompl::base::DubinsStateSpace>(radius);
  ompl::base::ScopedState<> from(plane);
  ompl::base::ScopedState<> to(plane);
  std::vector<double> reached(headings, 0);
  for (std::size_t i = 1; i < points.size(); ++i) {
    std::vector<double> next(headings, HUGE_VAL);
    for (int leaving = 0; leaving < headings; ++leaving) {
      from = std::vector{points[i - 1].x(), points[i - 1].y(), 2 * pi * leaving / headings};
      for (int arriving = 0; arriving < headings; ++arriving) {
        to = std::vector{points[i].x(), points[i].y(), 2 * pi * arriving / headings};
        next[arriving] = std::min(next[arriving], reached[leaving] + from.distance(to));
      }
    }
    reached = next;
  }
  return std::ranges::min(reached);
}

TEST(FixedWing, TurnsAtExactlyTheRadiusNeedNoLoop) {
  const Obstacles obstacles(open_field());
  // A quarter turn, an S-bend, a half turn, and a quarter turn the other way.
  for (const auto& [goal, heading, quarters] : {std::tuple{Vec2(1, 1), 90, 1},
                                                {Vec2(2, 2), 0, 2},
                                                {Vec2(2, 0), 180, 2},
                                                {Vec2(-1, 1), 270, 1}}) {
    for (const double radius : {100.0, 99.995, 99.98}) {
      for (const bool aimed : {true, false}) {
        PlanOptions options{
            .start = {0, 0, 50}, .goal = at_height(100 * goal, 50), .rules = wing_rules};
        options.rules.turn_radius = radius;
        options.start_heading = 0;
        if (aimed) options.goal_heading = radians(heading);
        const PlanResult result = plan_path(obstacles, options);
        ASSERT_TRUE(result.found()) << result.failure.text();
        EXPECT_LT(result.score.length, quarters * 50 * pi + 0.01) << goal.transpose();
      }
    }
  }
}

TEST(FixedWing, AClimbAtExactlyTheLimitNeedsNoLoop) {
  const double rise = 200 * std::tan(wing_rules.max_climb);
  const PlanResult result = plan_path(open_field(), {.start = {0, 0, 50},
                                                     .goal = {0, 200, 50 + rise},
                                                     .start_heading = 0,
                                                     .goal_heading = 0,
                                                     .rules = wing_rules});
  EXPECT_NEAR(result.score.length, std::hypot(200, rise), 0.2);
}

TEST(FixedWing, ViaHeadingsAreAsGoodAsBruteForce) {
  const Obstacles obstacles(open_field());
  Random random(1, "via points");
  for (int trial = 0; trial < 10; ++trial) {
    Path points{{-500, 0, 50}, {0, 0, 50}, {60, 0, 50}, {60, 600, 50}};
    for (std::size_t i = 1; trial > 0 && i < points.size(); ++i) {
      const double distance = std::exp2(random.uniform(4, 9));
      points[i] = points[i - 1] + at_height(distance * rotation_vector(random.uniform(-2, 2)), 0);
    }
    const PlanResult result = plan_path(obstacles, {.start = points[0],
                                                    .goal = points[3],
                                                    .via = {points[1], points[2]},
                                                    .rules = wing_rules,
                                                    .planner = built_in_planners()[trial % 3]});
    ASSERT_TRUE(result.found()) << result.failure.text();
    for (const Vec3& point : points) EXPECT_EQ(std::ranges::count(result.path, point), 1);
    EXPECT_LT(
        result.score.length,
        trial == 0 ? 1258 : 1.001 * shortest_by_brute_force(points, wing_rules.turn_radius, 72));
  }
}

TEST(FixedWing, CloseViaPointsOnAnArcAreFlownAsThatArc) {
  const auto on_arc = [](double run) { return at_height(150 * rotation_vector(run / 150), 50); };
  PlanOptions options{.start = on_arc(0), .goal = on_arc(100), .rules = wing_rules};
  for (const double run : {3, 7, 20, 22, 50, 51, 90}) options.via.push_back(on_arc(run));
  EXPECT_NEAR(plan_path(open_field(), options).score.length, 100, 0.1);
}

TEST(FixedWing, AViaPointBeforeAWallIsPassedAlongIt) {
  const World world = walled_yard();
  const PlanResult result = plan_path(
      world,
      {.start = {-800, 0, 60}, .goal = {800, 0, 60}, .via = {{-90, 0, 60}}, .rules = wing_rules});
  ASSERT_TRUE(result.found()) << result.failure.text();
  EXPECT_EQ(std::ranges::count(result.path, Vec3(-90, 0, 60)), 1);
  EXPECT_LT(result.score.length, 1950);
}

TEST(FixedWing, RoundsATowerByTheShortestCurve) {
  World world = open_field();
  world.city.buildings = {box_building(1, {0, -300}, 0.01, 1000, 200)};
  const PlanResult result =
      plan_path(world, {.start = {-600, 0, 50}, .goal = {600, 0, 50}, .rules = wing_rules});
  // Two tangents to the turning circle whose top is the clearance beyond the wall's end.
  const double radius = wing_rules.turn_radius;
  const Vec2 center(600, 205 - radius);
  const double turn = rotation_of(center) + std::asin(radius / center.norm());
  const double shortest = 2 * (std::sqrt(center.squaredNorm() - radius * radius) + radius * turn);
  EXPECT_GT(result.score.length, shortest - 0.01);
  EXPECT_LT(result.score.length, 1.001 * shortest);
}

TEST(FixedWing, ZigzagsUpAndDownGroundThatIsTooSteep) {
  const World world{{.size = {1200, 1200}}, sloping_terrain({0.3, 0}, 900)};
  const Obstacles obstacles(world);
  PlanOptions options{.start = {-450, 0, 30}, .goal = {450, 0, 30}, .rules = wing_rules};
  options.rules.ceiling = 50;
  for (int way = 0; way < 2; ++way) {
    const PlanResult result = plan_path(obstacles, options);
    ASSERT_TRUE(result.found()) << result.failure.text();
    EXPECT_LT(result.score.length, 1.02 * 270 / std::sin(radians(10)));
    std::swap(options.start, options.goal);
  }
}

TEST(FixedWing, ArcsFromEitherEndJoinTheEndsClearly) {
  const World world = rough_sampler(6);
  const Obstacles obstacles(world);
  const FlightRules rules{.clearance = 3,
                          .ceiling = 25,
                          .vehicle = Airframe::fixed_wing,
                          .turn_radius = 40,
                          .max_descent = radians(6)};
  const Airspace airspace(obstacles, rules, grown(obstacles.extent(), 80));
  const Motions motions(airspace);
  const Waypoint start{{-230, -200, 119}, 2};
  const Waypoint goal{{220, 230, 122}, -1};
  for (const bool backwards : {false, true}) {
    int left = 20'000;
    const Route route =
        search_arcs(start, goal, motions, {.backwards = backwards}, [&] { return --left < 0; });
    ASSERT_FALSE(route.empty());
    EXPECT_EQ(route.front().rotation, start.rotation);
    EXPECT_EQ(route.back().position, goal.position);
    const Path rows = motions.rows_of(route);
    EXPECT_THAT(score_path(obstacles, rows, rules).faults, testing::IsEmpty());
    EXPECT_FALSE(ClearanceJudge(world).breaks(rows, 3 - clearance_tolerance));
  }
}

TEST(FixedWing, WarnsOfADeadEndAndLoitersInstead) {
  const World world = walled_yard();
  const Obstacles obstacles(world);
  PlanOptions options{.start = {-800, 0, 60}, .goal = {-90, 0, 60}, .rules = wing_rules};
  const PlanResult head_on = plan_path(obstacles, options);
  ASSERT_EQ(head_on.warnings.size(), 1U);
  EXPECT_THAT(head_on.warnings[0].text(),
              HasSubstr("90 degrees, where the aircraft cannot fly on"));

  options.loiter = true;
  const PlanResult result = plan_path(obstacles, options);
  ASSERT_TRUE(result.loiter);
  EXPECT_THAT(result.warnings, testing::IsEmpty());
  // The path and a lap of the circle are one flight within the rules.
  Path flight = result.path;
  const auto [center, radius, clockwise] = *result.loiter;
  const double entry = rotation_of(plan_of(options.goal - center));
  for (int i = 1; i <= 500; ++i) {
    const double angle = entry + (clockwise ? -2 : 2) * pi * i / 500;
    flight.emplace_back(center + at_height(radius * rotation_vector(angle), 0));
  }
  EXPECT_THAT(score_path(obstacles, flight, wing_rules).faults, testing::IsEmpty());
  EXPECT_LT(result.score.length, 800);

  options.goal_heading = radians(90);
  EXPECT_THAT(refusal_of([&] { plan_path(obstacles, options); }), HasSubstr("no level circle"));
  options = {.start = {-800, 0, 60}, .goal = {0, 0, 60}, .rules = wing_rules};
  EXPECT_THAT(plan_path(obstacles, options).failure.text(), HasSubstr("there is no path"));
}

TEST(FixedWing, AStreetThatLeadsOnIsNoDeadEnd) {
  World world = open_field();
  world.city.buildings = {box_building(1, {0, 26}, 900, 40, 200),
                          box_building(2, {0, -26}, 900, 40, 200)};
  const PlanOptions options{.start = {-800, 0, 60}, .goal = {0, 0, 60}, .rules = wing_rules};
  const PlanResult open = plan_path(world, options);
  EXPECT_NEAR(open.score.length, 800, 1e-6);
  EXPECT_THAT(open.warnings, testing::IsEmpty());
  world.city.buildings.push_back(box_building(3, {440, 0}, 20, 20, 200));
  EXPECT_EQ(plan_path(world, options).warnings.size(), 1U);
}

}  // namespace
}  // namespace spokecity
