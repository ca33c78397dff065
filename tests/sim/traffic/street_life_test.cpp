#include <gmock/gmock.h>

#include "citygen/detail/add_detail.h"
#include "sim/traffic/populate.h"
#include "tests/sim/traffic/traffic_audit.h"
#include "tests/support/refusal.h"
#include "world/meshing/models/vehicle_models.h"
#include "world/meshing/target_models.h"

namespace spokecity {
namespace {

/// Five major roads each way, 120 m apart, with a plaza in one block and a tree in its middle.
World signalled_grid(DrivingSide side = DrivingSide::right) {
  World world{{.size = {600, 600}, .detail = CityDetail::full, .driving_side = side}};
  for (const double at : {-240, -120, 0, 120, 240}) {
    world.city.roads.push_back(
        {.type = RoadType::major, .width = 14, .points = {{at, -240}, {at, 240}}});
    world.city.roads.push_back(
        {.type = RoadType::major, .width = 14, .points = {{-240, at}, {240, at}}});
  }
  world.city.flat_buildings.push_back(
      {.footprint = Rectangle{{60, 60}, 100, 100}, .texture = "plaza"});
  world.city.trees.push_back(
      {.position = {60, 60}, .height = 6, .radius = 5, .kind = TreeKind::conifer});
  place_signals(world, {});
  assign_missing_ids(world.city);
  return world;
}

/// A straight road, with a signal at east 0 for eastbound traffic that is red until 30 s.
World signalled_road() {
  World world{{.size = {600, 600}, .roads = {{.points = {{-250, 0}, {250, 0}}}}}};
  world.city.props.push_back({.model = "signal",
                              .points = {{0, -4.5}},
                              .rotation = pi,
                              .timing = SignalTiming{60, 30, 20}});
  assign_missing_ids(world.city);
  return world;
}

double nose_east_at(const World& world, TargetKind kind, double time) {
  const Target target{.kind = kind, .position = {-80, -2}, .heading = pi / 2, .move = RoadMove{10}};
  return TargetMotion({target}, &world, 1).pose_at(0, time).position.x() +
         target_box(target).max().x();
}

TEST(Signals, StopEveryKindJustShortOfTheLineUntilGreen) {
  const World world = signalled_road();
  for (const TargetKind kind : {TargetKind::car, TargetKind::bus, TargetKind::van,
                                TargetKind::truck, TargetKind::motorcycle, TargetKind::bicycle}) {
    EXPECT_THAT(nose_east_at(world, kind, 29.9), testing::AllOf(testing::Gt(-2.5), testing::Lt(0)));
    EXPECT_GT(nose_east_at(world, kind, 34), 3);
  }
}

TEST(Signals, AreObeyedAsTheyAreEdited) {
  const auto nose_after = [](const std::function<void(Prop&)>& edit) {
    World world = signalled_road();
    edit(world.city.props[0]);
    return nose_east_at(world, TargetKind::car, 15);
  };
  EXPECT_NEAR(nose_after([](Prop& signal) { signal.points[0].x() = -20; }), -21, 1);
  EXPECT_GT(nose_after([](Prop& signal) { signal.rotation = 0; }), 60) << "it faces the other lane";
  EXPECT_GT(nose_after([](Prop& signal) { signal.points[0].y() = -20; }), 60)
      << "it is off the street";
  EXPECT_GT(nose_after([](Prop& signal) { signal.timing.reset(); }), 60) << "it is dark";
  EXPECT_GT(nose_after([](Prop& signal) { signal.timing = SignalTiming{60, 0, 20}; }), 60);
}

TEST(Signals, DoNotStarveABusWhereOnlyCarsHaveRoomToWait) {
  // A one-way circuit. A short cut that is too narrow for the bus joins it just before the signal.
  World world{{.size = {600, 600}}};
  world.city.roads = {
      {.points = {{-150, 0}, {150, 0}, {150, 150}, {-150, 150}, {-150, 0}}, .one_way = true},
      {.width = 3, .points = {{0, 150}, {0, 0}}, .one_way = true}};
  world.city.props.push_back({.model = "signal",
                              .points = {{15, -4.5}},
                              .rotation = pi,
                              .timing = SignalTiming{40, 0, 12}});
  const TargetMotion motion(populate_streets(world, {10, 1, 0}), &world, 1);
  EXPECT_THAT(audit_traffic(world, motion, 0, 1800, 0.5).faults, testing::IsEmpty());
  for (const Pose& pose : motion.poses_at(1800)) EXPECT_GT(pose.travelled, 2000);
}

TEST(Signals, TheAuditSeesARedLightRun) {
  const World world = signalled_road();
  World unsignalled = world;
  unsignalled.city.props.clear();
  const TargetMotion motion(
      {{.kind = TargetKind::car, .position = {-80, -2}, .heading = pi / 2, .move = RoadMove{10}}},
      &unsignalled, 1);
  EXPECT_THAT(audit_traffic(world, motion, 0, 15, 0.3).faults,
              testing::ElementsAre(testing::HasSubstr("runs a red light")));
}

TEST(Signals, StandAtTheNearKerbAndNeverReleaseCrossingStreamsTogether) {
  for (const DrivingSide side : {DrivingSide::right, DrivingSide::left}) {
    const std::vector<Prop> signals = signalled_grid(side).city.props;
    EXPECT_EQ(signals.size(), 9 * 4 + 12 * 3);
    const auto junction_of = [](const Prop& signal) -> Vec2 {
      return (signal.points[0] / 120).array().round() * 120;
    };
    for (const Prop& one : signals) {
      const Vec2 driving = -rotation_vector(one.rotation);
      const Vec2 offset = one.points[0] - junction_of(one);
      EXPECT_LT(driving.dot(offset), -10);
      EXPECT_NEAR(cross(driving, offset), side == DrivingSide::right ? -7.5 : 7.5, 0.3);
      for (const Prop& other : signals) {
        if (junction_of(other) != junction_of(one) ||
            std::abs(std::cos(one.rotation - other.rotation)) > 0.5)
          continue;
        for (int second = 0; second < 120; ++second) {
          ASSERT_TRUE(one.timing.value().aspect_at(second) == SignalAspect::red ||
                      other.timing.value().aspect_at(second) == SignalAspect::red);
        }
      }
    }
  }
}

TEST(StreetLife, ACrowdedSignalledGridStillFlowsAfterAnHourOnEitherSide) {
  for (const DrivingSide side : {DrivingSide::right, DrivingSide::left}) {
    const World world = signalled_grid(side);
    const TargetMotion motion(populate_streets(world, {130, 10, 120}), &world, 1);
    EXPECT_THAT(audit_traffic(world, motion, 0, 60, 0.23).faults, testing::IsEmpty());
    const TrafficAudit audit = audit_traffic(world, motion, 3300, 3600, 0.47);
    EXPECT_THAT(audit.faults, testing::IsEmpty());
    EXPECT_LT(audit.longest_wait, 200);
    EXPECT_GT(audit.vehicle_pace, 0.2);
    EXPECT_GT(audit.signals_passed, 1000);
    EXPECT_GT(audit.on_plazas, 500);
    EXPECT_GT(audit.safe_starts, 50);
    EXPECT_LE(audit.rash_starts, audit.safe_starts / 20);
  }
}

TEST(StreetLife, AQuarterOfVehiclesAreNotCarsAndSomePeopleStandInGroups) {
  const World world = signalled_grid(DrivingSide::left);
  const std::vector<Target> targets = populate_streets(world, {100, 10, 100});
  const auto count = [&](TargetKind kind) {
    return static_cast<double>(std::ranges::count(targets, kind, &Target::kind));
  };
  EXPECT_EQ(count(TargetKind::pedestrian), 100);
  EXPECT_NEAR(count(TargetKind::car) / (static_cast<double>(targets.size()) - 100), 0.75, 0.01);
  int standing = 0;
  for (const Target& target : targets) {
    EXPECT_GT(target.variant, target.kind == TargetKind::bus ? left_door_bus_offset : 0);
    if (goes_by_road(target)) continue;
    ++standing;
    EXPECT_LT((target.position - Vec2(60, 60)).cwiseAbs().maxCoeff(), 50) << "on the plaza";
    EXPECT_TRUE(std::ranges::any_of(targets, [&](const Target& other) {
      const Vec2 between = other.position - target.position;
      return !goes_by_road(other) && between.norm() < 2 &&
             between.dot(heading_vector(target.heading)) > 0.5;
    })) << "it faces a companion";
  }
  EXPECT_GE(standing, 14);
  const TargetMotion motion(targets, &world, 1);
  for (std::size_t i = 0; i < targets.size(); ++i) {
    EXPECT_LT((plan_of(motion.pose_at(i, 0).position) - targets[i].position).norm(), 0.05) << i;
  }
}

TEST(StreetLife, OnlyNumbersThatWereAskedForMustFit) {
  World world = signalled_road();
  world.city.detail = CityDetail::full;
  const std::string refusal = refusal_of([&] { populate_streets(world, {5000, 0, 0}); });
  const std::uint64_t room = std::stoi(refusal.substr(refusal.find("room for ") + 9));
  EXPECT_GE(populate_streets(world, {room, 0, 0}).size(), room);
  EXPECT_THAT(refusal_of([&] { populate_streets(world, {.cars = 0, .buses = 0, .trucks = 900}); }),
              testing::HasSubstr("--trucks is 900"));
}

TEST(StreetLife, AOneWayDeadEndTrapsNobody) {
  World world{{.size = {600, 600}}};
  world.city.roads = {{.points = {{-100, -100}, {100, -100}, {100, 100}, {-100, 100}, {-100, -100}},
                       .one_way = true},
                      {.points = {{100, 0}, {250, 0}}, .one_way = true}};
  const TargetMotion motion(populate_streets(world, {8, 0, 0}), &world, 1);
  for (int time = 0; time < 600; time += 5) {
    for (const Pose& pose : motion.poses_at(time)) {
      ASSERT_LT(pose.position.x(), 105);
      ASSERT_GT(cross(plan_of(pose.position), heading_vector(pose.heading)), 0)
          << "counter-clockwise";
    }
  }
  for (const Pose& pose : motion.poses_at(600)) EXPECT_GT(pose.travelled, 3000);
}

TEST(StreetLife, EveryMoveModeCountsItsDistanceAndHasASpeedWithoutJumps) {
  const World world = signalled_grid();
  for (const MoveMode& move :
       std::vector<MoveMode>{Still{}, StraightMove{{0.9, -1.2}}, CircleMove{1.5, {0, 30}, 20},
                             RectangleMove{1.5, Box2(Vec2(20, 20), Vec2(40, 30))},
                             RandomMove{1.5, 10, 2}, WaypointsMove{1.5, {{20, 5}, {20, 30}}},
                             WaypointsMove{1.5, {{20, 5}, {20, 30}}, true}, RoadMove{1.5}}) {
    const TargetMotion motion({{.kind = TargetKind::pedestrian, .position = {9, 20}, .move = move}},
                              &world, 1);
    double gone = 0;
    double integral = 0;
    Pose before = motion.pose_at(0, 0);
    for (int step = 1; step <= 5000; ++step) {
      const Pose pose = motion.pose_at(0, 0.02 * step);
      gone += (pose.position - before.position).norm();
      integral += 0.02 * pose.speed;
      ASSERT_LT(std::abs(pose.speed - before.speed), 0.16) << move.index();
      EXPECT_DOUBLE_EQ(pose_between(before, pose, 0.5).travelled,
                       (before.travelled + pose.travelled) / 2);
      before = pose;
    }
    EXPECT_NEAR(before.travelled, gone, 0.005 * gone) << move.index();
    EXPECT_NEAR(integral, gone, 0.5) << move.index();
  }
}

}  // namespace
}  // namespace spokecity
