#include <gmock/gmock.h>

#include "planner/path_thinning.h"
#include "planner/plan.h"
#include "planner/routes/motions.h"
#include "planner/stops.h"
#include "tests/planner/clearance_judge.h"
#include "tests/planner/covered_towns.h"
#include "tests/support/refusal.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

TEST(PassUnder, ClearanceInAGateIsToItsNearestSide) {
  const Obstacles obstacles(gate_world(40, 60));
  const auto clearance = [&](double north, double up) {
    return score_path(obstacles, {{-100, north, up}, {100, north, up}}, {.pass_under = true})
        .nearest.clearance;
  };
  EXPECT_EQ(clearance(0, 30), 20);
  EXPECT_EQ(clearance(0, 53), 7);
  EXPECT_EQ(clearance(0, 4), 4);
  EXPECT_EQ(clearance(17, 30), 3);
  EXPECT_EQ(clearance(0, 61), 0);
  // Diving at 45 degrees: 6 - x below the lintel when x short of the wall.
  EXPECT_EQ(obstacles.least_clearance({{-30, 0, 74}, {0, 0, 44}}, true).clearance, 3);
  EXPECT_FALSE(score_path(obstacles, {{-100, 0, 30}, {100, 0, 30}}, {}).safe());
}

TEST(PassUnder, ExactChecksAgreeWithAnIndependentMethod) {
  const World world = covered_sampler(1);
  const Obstacles obstacles(world);
  const ClearanceJudge judge(world, true);
  const Airspace airspace(obstacles, {.clearance = 3, .ceiling = 500, .pass_under = true},
                          grown(Box2(Vec2(0, 0)), 250));
  Random random(1, "segments");
  int under = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const auto [a, b] = random_segment(random, 30);
    const double clearance = obstacles.least_clearance({a, b}, true).clearance;
    EXPECT_EQ(airspace.is_clear(a, b), clearance >= 3) << trial;
    EXPECT_EQ(obstacles.keeps_clearance(a, b, 2, true), clearance >= 2) << trial;
    if (clearance > 12) continue;
    EXPECT_TRUE(judge.breaks({a, b}, clearance + 1e-5)) << trial;
    if (clearance < 1e-4) continue;
    EXPECT_FALSE(judge.breaks({a, b}, clearance - 1e-5)) << trial;
    if (obstacles.least_clearance({a, b}).clearance < clearance) ++under;
  }
  EXPECT_GT(under, 30);
}

TEST(PassUnder, ClearHeightsAreThoseThatKeepTheClearance) {
  const Obstacles obstacles(covered_sampler(2));
  Random random(2, "points");
  for (int trial = 0; trial < 2000; ++trial) {
    const Vec3 point = random_segment(random, 1).first;
    const bool listed = std::ranges::any_of(
        obstacles.clear_heights(plan_of(point), 2), [&](const HeightRange& range) {
          return range.low <= point.z() && point.z() <= range.high;
        });
    EXPECT_EQ(listed, obstacles.keeps_clearance(point, point, 2, true)) << trial;
  }
}

TEST(PassUnder, NoClearanceDoesNotOpenTheSeamBetweenStackedSolids) {
  World world;
  add_block(world, {{0, 0}, 20, 20}, 0, 10);
  add_block(world, {{0, 0}, 20, 20}, 10, 30);
  const Obstacles obstacles(world);
  const Airspace airspace(obstacles, {.clearance = 0, .pass_under = true},
                          grown(Box2(Vec2(0, 0)), 100));
  EXPECT_FALSE(airspace.is_clear({-50, 0, 10}, {50, 0, 10}));
  EXPECT_FALSE(obstacles.keeps_clearance({-50, 0, 10}, {50, 0, 10}, 0, true));
}

TEST(PassUnder, AStopMayBeUnderCoverAndIsToldTheNearestClearHeight) {
  World world;
  add_block(world, {{0, 0}, 40, 40}, 20, 24);
  const Obstacles obstacles(world);
  const auto stop = [&](double height, double ceiling = 120) {
    return stop_at("the start", {0, 0, height}, obstacles, {.ceiling = ceiling, .pass_under = true},
                   grown(Box2(Vec2(0, 0)), 100));
  };
  EXPECT_EQ(stop(5).z(), 5);
  EXPECT_EQ(stop(15).z(), 15);
  EXPECT_THAT(refusal_of([&] { stop(2); }), HasSubstr("of the ground; a height of 5 m would do"));
  EXPECT_THAT(refusal_of([&] { stop(17); }), HasSubstr("building 5000; a height of 15 m would do"));
  EXPECT_THAT(refusal_of([&] { stop(23); }), HasSubstr("inside building 5000; a height of 29 m"));
  EXPECT_THAT(refusal_of([&] { stop(23, 25); }), HasSubstr("a height of 15 m would do"));
}

TEST(PassUnder, ThinningKeepsTheHeadroom) {
  const Obstacles obstacles(gate_world(40, 60));
  const auto kept = [&](double ends) {
    const Path path{{-100, 0, ends}, {-20, 0, 50}, {0, 0, 50}, {20, 0, 50}, {100, 0, ends}};
    return thinned_path(obstacles, path, {.tolerance = 50, .pass_under = true}).size();
  };
  EXPECT_EQ(kept(55), 2U);
  EXPECT_EQ(kept(56), 3U);
}

TEST(PassUnder, EveryPlannerGoesThroughAGate) {
  const World world = gate_world(40, 60);
  const Obstacles obstacles(world);
  const ClearanceJudge judge(world, true);
  for (const PlannerChoice& planner : built_in_planners()) {
    const PlanResult result = plan_path(obstacles, {.start = {-100, 40, 70},
                                                    .goal = {100, 40, 70},
                                                    .rules = {.pass_under = true},
                                                    .area = grown(Box2(Vec2(0, 0)), 110),
                                                    .planner = planner,
                                                    .budget = {.iterations = 3000}});
    ASSERT_TRUE(result.found()) << planner.name;
    EXPECT_FALSE(judge.breaks(result.path, 5 - 1e-5)) << planner.name;
  }
}

TEST(PassUnder, AFixedWingArcKeepsTheHeadroomAlongAllItsLength) {
  const World world = covered_sampler(3);
  const Obstacles obstacles(world);
  const FlightRules rules{
      .clearance = 2, .vehicle = Airframe::fixed_wing, .turn_radius = 12, .pass_under = true};
  const Airspace airspace(obstacles, rules, grown(Box2(Vec2(0, 0)), 250));
  const Motions motions(airspace);
  Random random(3, "arcs");
  int under = 0;
  for (int trial = 0; trial < 400; ++trial) {
    const auto [a, b] = random_segment(random, 40);
    const Waypoint from{a, random.uniform(-pi, pi)};
    const Waypoint to{b, random.uniform(-pi, pi)};
    if (!motions.is_clear(from, to)) continue;
    Path dense(301);
    for (int i = 0; i <= 300; ++i) dense[i] = motions.between(from, to, i / 300.0).position;
    for (const Vec3& point : dense) ASSERT_TRUE(obstacles.keeps_clearance(point, point, 2, true));
    if (obstacles.least_clearance(dense).clearance == 0) ++under;
  }
  EXPECT_GT(under, 10);
}

}  // namespace
}  // namespace spokecity
