#include <gtest/gtest.h>

#include "sim/target_motion.h"
#include "sim/targets/replay.h"
#include "tests/support/small_worlds.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

Target bus_at(const Vec2& position, MoveMode move, double heading = 0) {
  return {
      .kind = TargetKind::bus, .position = position, .heading = heading, .move = std::move(move)};
}

void expect_pose(const Target& target, double time, const Vec2& place, double heading) {
  const Pose pose = TargetMotion({target}, nullptr, 1).pose_at(0, time);
  EXPECT_LT((plan_of(pose.position) - place).norm(), 1e-9) << "at " << time << " s";
  EXPECT_NEAR(wrap_angle(pose.heading - radians(heading)), 0, 1e-9) << "at " << time << " s";
}

TEST(Patterns, StillAndStraight) {
  expect_pose(bus_at({3, 4}, Still{}, radians(-50)), 99, {3, 4}, 310);
  expect_pose(bus_at({3, 4}, StraightMove{{10, -10}}), 2.5, {28, -21}, 135);
  expect_pose(bus_at({3, 4}, StraightMove{{0, 0}}, radians(20)), 2.5, {3, 4}, 20);
}

TEST(Patterns, ACircleIsJoinedAtItsNearestPointAndGoneRoundClockwise) {
  const CircleMove circle{10, {100, 0}, 20};
  expect_pose(bus_at({0, 0}, circle), 0, {0, 0}, 90);
  expect_pose(bus_at({0, 0}, circle), 7, {70, 0}, 90);
  expect_pose(bus_at({0, 0}, circle), 8 + pi, {100, 20}, 90);
  expect_pose(bus_at({100, -5}, circle), 1, {100, -15}, 180);
  expect_pose(bus_at({120, 0}, circle), 0, {120, 0}, 180);
  expect_pose(bus_at({100, 0}, circle, radians(90)), 2 + 2 * pi, {80, 0}, 0);
}

TEST(Patterns, ARectangleIsJoinedAtItsNearestPointAndGoneRoundClockwise) {
  const RectangleMove rectangle{5, Box2(Vec2(0, 0), Vec2(40, 20))};
  expect_pose(bus_at({10, 30}, rectangle), 1, {10, 25}, 180);
  expect_pose(bus_at({10, 30}, rectangle), 3, {15, 20}, 90);
  expect_pose(bus_at({10, 30}, rectangle), 10 + 24 * 7, {40, 10}, 180);
  expect_pose(bus_at({5, 10}, rectangle), 2, {0, 15}, 0);
  expect_pose(bus_at({43, -4}, rectangle), 2, {35, 0}, 270);
}

TEST(Patterns, WaypointsStopAtTheLastOrLoop) {
  const Polyline points{{0, 10}, {30, 10}, {30, 10}, {30, 50}};
  expect_pose(bus_at({0, 0}, WaypointsMove{10, points}), 2, {10, 10}, 90);
  expect_pose(bus_at({0, 0}, WaypointsMove{10, points}), 500, {30, 50}, 0);
  expect_pose(bus_at({0, 0}, WaypointsMove{10, points, true}), 2 + 12, {10, 10}, 90);
  expect_pose(bus_at({0, 0}, WaypointsMove{10, {{0, 10}}, true}), 9, {0, 10}, 0);
  expect_pose(bus_at({0, 10}, WaypointsMove{10, {{0, 10}}, true}, 1), 9, {0, 10}, degrees(1));
}

TEST(Patterns, RandomHoldsEachTurnAndUsesTheWholeRange) {
  const TargetMotion motion({bus_at({0, 0}, RandomMove{15, 30, 2})}, nullptr, 1);
  const auto turn_rate = [&](double time) {
    return wrap_angle(motion.pose_at(0, time + 0.1).heading - motion.pose_at(0, time).heading) /
           0.1;
  };
  double hardest = 0;
  for (int draw = 0; draw < 300; ++draw) {
    const double time = 2.0 * draw;
    EXPECT_NEAR(turn_rate(time + 0.1), turn_rate(time + 1.8), 1e-9);
    EXPECT_NE(turn_rate(time + 1.8), turn_rate(time + 2.1));
    hardest = std::max(hardest, std::abs(turn_rate(time + 1)));
    const Vec3 step = motion.pose_at(0, time + 1e-3).position - motion.pose_at(0, time).position;
    EXPECT_NEAR(step.norm() / 1e-3, 15, 1e-4);
  }
  EXPECT_LE(hardest, 15.0 / 30);
  EXPECT_GT(hardest, 0.98 * 15 / 30);
}

TEST(Patterns, RandomStaysWithinTheCityWhereverItStarts) {
  const World world{{.size = {300, 200}, .center = {1000, -500}}};
  const Box2 bounds = world.city.bounds();
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed, "test");
    const Vec2 share{random.uniform(), random.uniform()};
    const RandomMove move{random.uniform(1, 60), random.uniform(1, 150), random.uniform(0.1, 30)};
    const Vec2 start = bounds.min() + share.cwiseProduct(bounds.sizes());
    const TargetMotion motion({bus_at(start, move, random.uniform(0, 2 * pi))}, &world, seed);
    const std::vector<Track> tracks = motion.tracks(300, 1.7);
    for (const TimedPose& sample : tracks[0]) {
      ASSERT_LT(bounds.exteriorDistance(plan_of(sample.pose.position)), 1e-4) << "seed " << seed;
    }
  }
  const TargetMotion outsider({bus_at({0, 0}, RandomMove{15, 30, 1})}, &world, 1);
  EXPECT_LT(bounds.exteriorDistance(plan_of(outsider.pose_at(0, 200).position)), 1e-2);
}

TEST(Patterns, RandomKeepsItsTurnRadiusAtTheEdgeAndDependsOnTheSeedAlone) {
  const World world{{.size = {200, 200}}};
  const std::vector<Target> targets(2, bus_at({0, 0}, RandomMove{15, 30, 1}));
  const std::vector<Track> tracks = TargetMotion(targets, &world, 1).tracks(600, 5);
  for (std::size_t i = 1; i < tracks[0].size(); ++i) {
    ASSERT_LE(std::abs(wrap_angle(tracks[0][i].pose.heading - tracks[0][i - 1].pose.heading)),
              0.1 + 1e-6);
  }
  const TargetMotion again(targets, &world, 1);
  EXPECT_EQ(again.pose_at(0, 600).position, tracks[0].back().pose.position);
  EXPECT_EQ(again.pose_at(0, 20).position, tracks[0][100].pose.position);
  EXPECT_NE(tracks[0].back().pose.position, tracks[1].back().pose.position);
  EXPECT_NE(TargetMotion(targets, &world, 2).pose_at(0, 600).position,
            tracks[0].back().pose.position);
}

TEST(GroundPose, AVehicleLiesOnTheSlopeAndOthersStayUpright) {
  const Vec2 gradient(0.25, -0.125);
  const World world{{}, sloping_terrain(gradient, 100, 64)};
  for (const double heading : {0.0, 1.0, 2.5, 5.0}) {
    Target car{.kind = TargetKind::car, .position = {8, 0}, .heading = heading};
    const Target sphere{.position = {8, 0}, .height = 30, .radius = 2};
    const std::vector<Pose> poses = TargetMotion({car, sphere}, &world, 1).poses_at(0);
    const Vec3 up = world_from_body(poses[0]).linear().col(2);
    EXPECT_TRUE(up.isApprox(at_height(-gradient, 1).normalized(), 1e-6));
    EXPECT_NEAR(poses[0].position.z(), 66, 1e-6);
    EXPECT_NEAR(poses[1].position.z(), 96, 1e-6);
    EXPECT_EQ(poses[1].pitch, 0);
  }
}

TEST(Replay, GivesAnyStepAndGoesBackCheaply) {
  Replay<std::uint64_t> replay(0, 4, 16);
  std::uint64_t work = 0;
  const auto sum_below = [&](std::uint64_t step) {
    const auto advance = [&](std::uint64_t& sum, std::uint64_t number) {
      sum += number;
      ++work;
    };
    return replay.at(step, advance, [](std::uint64_t sum) { return sum; });
  };
  EXPECT_EQ(sum_below(10'000), 49'995'000);
  Random random(1, "test");
  for (int trial = 0; trial < 200; ++trial) {
    const std::uint64_t step = random.integer(3, 10'000);
    work = 0;
    ASSERT_EQ(sum_below(step), step * (step - 1) / 2);
    EXPECT_LE(work, 10'000 / 8);
  }
  sum_below(7777);
  work = 0;
  sum_below(7770);
  EXPECT_LT(work, 4);
}

}  // namespace
}  // namespace spokecity
