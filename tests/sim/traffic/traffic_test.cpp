#include <gmock/gmock.h>
#include <tbb/parallel_for.h>

#include "sim/traffic/populate.h"
#include "tests/sim/traffic/traffic_audit.h"
#include "tests/support/refusal.h"
#include "tests/support/small_worlds.h"
#include "world/base/random.h"
#include "world/street_network.h"

namespace spokecity {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

Road road_through(Polyline points, double width = 8) {
  return {.type = width > 10 ? RoadType::major : RoadType::minor,
          .width = width,
          .points = std::move(points)};
}

World world_of_roads(std::vector<Road> roads) {
  World world{{.size = {600, 600}, .roads = std::move(roads)}};
  assign_missing_ids(world.city);
  return world;
}

Target on_road(TargetKind kind, const Vec2& position, double heading, double speed) {
  return {.kind = kind, .position = position, .heading = radians(heading), .move = RoadMove{speed}};
}

/// Nine spokes, some 12 degrees apart, within a rim; and a ring whose sides miss each other by 3 m.
World awkward_world() {
  std::vector<Road> roads{
      road_through({{-250, -250}, {250, -250}, {250, 250}, {-250, 250}, {-250, -250}}, 14)};
  std::vector<Vec2> spokes;
  for (const double angle : {0, 12, 45, 75, 130, 160, 200, 260, 315}) {
    const Vec2 way = spokes.emplace_back(rotation_vector(radians(angle)));
    roads.push_back(
        road_through({{0, 0}, way * (250 / way.cwiseAbs().maxCoeff())}, angle > 70 ? 14 : 8));
  }
  for (std::size_t i = 0; i < spokes.size(); ++i) {
    roads.push_back(road_through({150 * spokes[i], 153 * spokes[(i + 1) % spokes.size()]}));
  }
  return world_of_roads(std::move(roads));
}

/// Bent roads of all widths that cross anyhow and end anywhere, with buildings dropped on top.
World tangled_world(std::uint64_t seed) {
  Random random(seed, "tangle");
  const auto anywhere = [&] {
    const double east = random.uniform(-250, 250);
    return Vec2(east, random.uniform(-250, 250));
  };
  std::vector<Road> roads;
  for (int road = 0; road < 14; ++road) {
    Polyline points{anywhere(), anywhere()};
    points.insert(points.begin() + 1, (points[0] + points[1]) / 2 + anywhere() / 5);
    roads.push_back(road_through(points, random.pick(std::array{4.0, 6.0, 8.0, 8.0, 14.0})));
    if (road % 6 == 5)
      roads.back() = {.type = RoadType::path, .width = 3, .pavement = 0, .points = points};
  }
  World world = world_of_roads(std::move(roads));
  for (Id id = 100; id < 106; ++id) {
    world.city.buildings.push_back(box_building(id, anywhere(), 20, 12, 15, id));
    world.city.trees.push_back({.id = id + 100, .position = anywhere()});
  }
  world.terrain = rough_terrain(seed, 350, 0.8);
  return world;
}

TEST(Traffic, KeepsTheRulesOnAGrid) {
  const World world = sampler_world();
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    const TargetMotion motion(populate_streets(world, {30, 4, 40, seed}), &world, seed);
    const TrafficAudit audit = audit_traffic(world, motion, 0, 300, 0.23);
    EXPECT_THAT(audit.faults, IsEmpty());
    EXPECT_GT(audit.lane_checks, 10'000);
    EXPECT_GT(audit.crossings, 1000);
    EXPECT_GT(audit.vehicle_pace, 0.3);
    EXPECT_GT(audit.walker_pace, 0.6);
    EXPECT_LT(audit.fastest_turn, radians(70));
  }
}

TEST(Traffic, StillFlowsAfterAnHourThroughAcuteAndCrowdedJunctions) {
  const World world = awkward_world();
  const TargetMotion motion(populate_streets(world, {70, 10, 60}), &world, 1);
  EXPECT_THAT(audit_traffic(world, motion, 0, 200, 0.23).faults, IsEmpty());
  const TrafficAudit late = audit_traffic(world, motion, 3300, 3600, 0.47);
  EXPECT_THAT(late.faults, IsEmpty());
  EXPECT_LT(late.longest_wait, 200);
  EXPECT_GT(late.vehicle_pace, 0.25);
}

TEST(Traffic, KeepsTheRulesAmongAnyRoads) {
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    const World world = tangled_world(seed);
    std::vector<Target> targets = populate_streets(world, {12, 0, 20, seed});
    targets.push_back(on_road(TargetKind::bus, {0, 0}, 0, 9));
    const TargetMotion motion(targets, &world, seed);
    const TrafficAudit audit = audit_traffic(world, motion, 0, 600, 0.37);
    EXPECT_THAT(audit.faults, IsEmpty()) << "seed " << seed;
    EXPECT_LT(audit.longest_wait, 300) << "seed " << seed;
  }
}

TEST(Traffic, KeepsTheRulesAndFlowsWithEveryKindAmongOneWayRoadsAndAnySignals) {
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    World world = seed == 1 ? awkward_world() : tangled_world(seed);
    Random random(seed, "rules");
    world.city.driving_side = seed % 2 == 0 ? DrivingSide::left : DrivingSide::right;
    for (Road& road : world.city.roads)
      road.one_way = road.type != RoadType::path && random.chance(0.25);
    // One signal in the middle of some long streets, with timings that suit nothing.
    for (const Street& street : build_street_network(world.city.roads).streets) {
      const Road& road = world.city.roads[street.road];
      if (street.length < 120 || road.type == RoadType::path || random.chance(0.3)) continue;
      const Station at = station_at(street.points, street.length / 2);
      const double green = random.uniform(10, 30);
      world.city.props.push_back(
          {.model = "signal",
           .points = {at.point + left_of(at.direction) * (road.width / 2 + 0.5)},
           .rotation = rotation_of(-at.direction),
           .timing = SignalTiming{green + random.uniform(5, 30), 0, green}});
    }
    const TargetMotion motion(populate_streets(world, {10, 0, 20, seed, 3, 1, 3, 3}), &world, seed);
    const TrafficAudit audit = audit_traffic(world, motion, 1200, 1800, 0.37);
    EXPECT_THAT(audit.faults, IsEmpty()) << "seed " << seed;
    EXPECT_LT(audit.longest_wait, 300) << "seed " << seed;
  }
}

TEST(Traffic, TheAuditSeesAnOverlap) {
  const World world = world_of_roads({road_through({{-200, 0}, {200, 0}})});
  const Target intruder{
      .kind = TargetKind::bus, .position = {100, -2}, .move = StraightMove{{-5, 0}}};
  const TargetMotion motion({on_road(TargetKind::car, {0, -2}, 90, 10), intruder}, &world, 1);
  EXPECT_THAT(audit_traffic(world, motion, 0, 10, 0.2).faults,
              testing::Contains(HasSubstr("overlaps a car")));
}

TEST(Traffic, TurnsRoundAtDeadEndsAndComesBackOnTheRight) {
  const World world = world_of_roads({road_through({{-100, 0}, {100, 0}})});
  for (const TargetKind kind : {TargetKind::car, TargetKind::bus}) {
    const TargetMotion motion({on_road(kind, {0, -1}, 90, 10)}, &world, 1);
    EXPECT_TRUE(motion.pose_at(0, 0).position.isApprox(Vec3(0, -2, 0), 1e-4));
    EXPECT_NEAR(motion.pose_at(0, 3).position.x(), 30, 0.01);
    const Pose back = motion.pose_at(0, 30);
    EXPECT_NEAR(back.position.y(), 2, 1e-6);
    EXPECT_NEAR(degrees(back.heading), 270, 1e-3);
    const TrafficAudit audit = audit_traffic(world, motion, 0, 120, 0.05);
    EXPECT_THAT(audit.faults, IsEmpty());
    EXPECT_LT(audit.fastest_turn, radians(70));
  }
}

TEST(Traffic, AvoidsStreetsThatABuildingAWallOrAParkedCarBlocks) {
  World world = sampler_world();
  world.city.buildings.push_back(box_building(900, {50, 100}, 10, 30, 10));
  world.city.walls.push_back({.id = 901, .points = {{-115, -50}, {-85, -50}}});
  std::vector<Target> targets = populate_streets(world, {12, 2, 20});
  targets.push_back({.kind = TargetKind::car, .position = {98, -50}});
  const TargetMotion motion(targets, &world, 1);
  const TrafficAudit audit = audit_traffic(world, motion, 0, 600, 0.31);
  EXPECT_THAT(audit.faults, IsEmpty());
  EXPECT_LT(audit.longest_wait, 120);
}

TEST(Traffic, StopsForAWalkerOnACrossing) {
  World world = world_of_roads({road_through({{-200, 0}, {200, 0}})});
  world.city.roads.push_back(
      {.type = RoadType::path, .width = 3, .pavement = 0, .points = {{0, -60}, {0, 60}}});
  // Walkers take the path over the road, or turn along the pavement, as the seed falls.
  int crossed = 0;
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    const TargetMotion motion({on_road(TargetKind::pedestrian, {0.28, -9}, 0, 1),
                               on_road(TargetKind::car, {-90, -2}, 90, 10)},
                              &world, seed);
    if (motion.pose_at(0, 8).position.y() < -4) continue;
    ++crossed;
    EXPECT_GT(motion.pose_at(0, 8).position.y(), -2) << "the walker does not wait";
    EXPECT_LT(motion.pose_at(1, 9).position.x(), -3) << "the car would be on the path by now";
    EXPECT_GT(motion.pose_at(1, 20).position.x(), 20);
  }
  EXPECT_GT(crossed, 0);
}

TEST(Traffic, APoseDoesNotDependOnWhatWasAskedBeforeOrOnThreads) {
  const World world = sampler_world();
  const std::vector<Target> targets = populate_streets(world, {10, 2, 10});
  const std::vector<Track> forwards = TargetMotion(targets, &world, 4).tracks(700, 0.13);
  const TargetMotion scrubbed(targets, &world, 4);
  const std::size_t samples = forwards[0].size();
  tbb::parallel_for(std::size_t{0}, samples, [&](std::size_t i) {
    const TimedPose& expected = forwards[i % targets.size()][(samples - 1 + i * 37) % samples];
    const Pose pose = scrubbed.pose_at(i % targets.size(), expected.time);
    EXPECT_EQ(pose.position, expected.pose.position);
    EXPECT_EQ(pose.heading, expected.pose.heading);
  });
  const TimedPose& last = forwards[0].back();
  EXPECT_NE(TargetMotion(targets, &world, 5).pose_at(0, last.time).position, last.pose.position);
}

TEST(Traffic, StartsWhereItWasPlacedAndMostlyNearTheCentre) {
  const World world = awkward_world();
  const std::vector<Target> targets = populate_streets(world, {30, 5, 100});
  const TargetMotion motion(targets, &world, 1);
  EXPECT_THAT(motion.warnings(), IsEmpty());
  int central = 0;
  for (std::size_t i = 0; i < targets.size(); ++i) {
    EXPECT_LT((plan_of(motion.pose_at(i, 0).position) - targets[i].position).norm(), 0.05) << i;
    if (targets[i].position.norm() < 200) ++central;
  }
  EXPECT_GT(central, 100);
}

TEST(Traffic, SaysWhenThereIsNoRoomOrNoRoad) {
  const World world = sampler_world();
  const std::string refusal = refusal_of([&] { populate_streets(world, {5000, 0, 0}); });
  ASSERT_THAT(refusal, HasSubstr("--cars is 5000"));
  const std::uint64_t room = std::stoi(refusal.substr(refusal.find("room for ") + 9));
  const TargetMotion full(populate_streets(world, {room, 0, 0}), &world, 1);
  const TrafficAudit audit = audit_traffic(world, full, 3400, 3600, 0.5);
  EXPECT_THAT(audit.faults, IsEmpty());
  EXPECT_LT(audit.longest_wait, 150);

  const std::vector<Target> car{on_road(TargetKind::car, {0, 160}, 0, 10)};
  const World bare;
  EXPECT_THAT(refusal_of([&] { return TargetMotion(car, nullptr, 1); }), HasSubstr("needs a city"));
  EXPECT_THAT(refusal_of([&] { return TargetMotion(car, &bare, 1); }),
              HasSubstr("target 1, the car"));
  EXPECT_THAT(TargetMotion(car, &world, 1).warnings(), testing::ElementsAre(HasSubstr("m away")));
}

}  // namespace
}  // namespace spokecity
