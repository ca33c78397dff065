#include <gmock/gmock.h>

#include "pipeline/planning/mission.h"
#include "planner/path_thinning.h"
#include "tests/support/refusal.h"
#include "tests/support/small_worlds.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// A tower 20 m square and 100 m tall, in the middle of level ground at 0.
World tower_world() {
  const City city{.size = {400, 400}, .buildings = {box_building(1, {0, 0}, 20, 20, 100)}};
  return {city, flat_terrain(city.bounds())};
}

/// Three quarters of a level circle round the tower, with a point every half degree.
Path arc_round_tower(double radius, double start) {
  Path path(541);
  for (std::size_t i = 0; i < path.size(); ++i) {
    path[i] = at_height(radius * rotation_vector(start + radians(i / 2.0)), 30);
  }
  return path;
}

Polyline seen_from_above(const Path& path) {
  Polyline line(path.size());
  std::ranges::transform(path, line.begin(), plan_of);
  return line;
}

TEST(Thinning, GoesOnlyAsFarAsTheClearanceAllows) {
  const World world = tower_world();
  const Ring corners = corners_of(Rectangle{{0, 0}, 20, 20});
  Random random(1, "thinning");
  for (int trial = 0; trial < 20; ++trial) {
    const double clearance = random.uniform(1, 10);
    const double radius = std::sqrt(200) + clearance + random.uniform(0.01, 3);
    const Path path = arc_round_tower(radius, random.uniform(0, 2 * pi));
    Warnings warnings;
    const PlannedMission planned = plan_mission(
        world, path, "arc", {.rules = {.clearance = clearance}, .tolerance = 15}, warnings);
    const Path& waypoints = planned.mission.waypoints;
    EXPECT_EQ(waypoints.front(), path.front());
    EXPECT_EQ(waypoints.back(), path.back());
    EXPECT_LT(waypoints.size(), 15U);
    const Polyline legs = seen_from_above(waypoints);
    for (const Vec2& corner : corners) EXPECT_GE(distance_to(legs, corner), clearance - 1e-5);
    for (const Vec2& point : legs) EXPECT_NEAR(point.norm(), radius, 1e-9);
    EXPECT_GT(distance_to(legs, {0, 0}), 10 + clearance - 1e-5);
  }
}

TEST(Thinning, StaysWithinTheToleranceOfATurn) {
  const Path path = arc_round_tower(150, 0);
  const Path thinned = thinned_path(Obstacles(tower_world()), path, {.tolerance = 1});
  // A chord 1 m from a circle of 150 m spans 13.2 degrees, or 13 in whole steps.
  EXPECT_EQ(thinned.size(), 22U);
  const Polyline legs = seen_from_above(thinned);
  for (const Vec3& point : path) EXPECT_LE(distance_to(legs, plan_of(point)), 1);
}

TEST(Thinning, KeepsTheTurnsOfAPathThatDoublesBack) {
  const Path path{{50, 0, 30}, {150, 0, 30}, {80, 0, 30}, {190, 0, 30}};
  EXPECT_EQ(thinned_path(Obstacles(tower_world()), path, {}), path);
}

TEST(Thinning, DoesNotBridgeAValleyAboveTheCeiling) {
  Grid posts({-150, -150}, 100, 3, 3, 50);
  for (int row = 0; row < 3; ++row) posts.at(1, row) = 0;
  const Obstacles obstacles(World{{.size = {200, 200}}, Terrain(posts)});
  const Path path{{-100, 0, 80}, {0, 0, 30}, {100, 0, 80}};
  EXPECT_EQ(thinned_path(obstacles, path, {.tolerance = 100, .ceiling = 79}).size(), 3U);
  EXPECT_EQ(thinned_path(obstacles, path, {.tolerance = 100, .ceiling = 80}).size(), 2U);
}

struct PlanMission : testing::Test {
  Warnings warnings;

  PlannedMission plan(const World& world, const Path& path, const std::string& name,
                      const MissionOptions& options) {
    warnings.clear();
    return plan_mission(world, path, name, options, warnings);
  }
};

TEST_F(PlanMission, DoesNotCutTheCornerOfANoFlyZone) {
  const Path path{{100, 100, 30}, {100, 150, 30}, {150, 150, 30}};
  MissionOptions options{.tolerance = 100};
  EXPECT_EQ(plan(tower_world(), path, "", options).mission.waypoints.size(), 2U);
  options.rules.zones = {{.outline = {corners_of(Rectangle{{125, 125}, 20, 20})}}};
  EXPECT_EQ(plan(tower_world(), path, "", options).mission.waypoints, path);
}

TEST_F(PlanMission, WarnsOfAPathWithTooLittleClearanceAndMakesItNoWorse) {
  const PlannedMission planned =
      plan(tower_world(), arc_round_tower(std::sqrt(200) + 2, 0), "arc", {});
  EXPECT_THAT(shown(warnings),
              ElementsAre(HasSubstr("arc: the path has 2.00 m of clearance from building 1")));
  EXPECT_NEAR(planned.least_clearance, 2, 0.001);
}

TEST_F(PlanMission, TakesOffBesideABuildingThatIsUnderTheStart) {
  const Path path{{8, 0, 110}, {100, 0, 110}};
  const PlannedMission planned = plan(tower_world(), path, "", {});
  EXPECT_EQ(planned.mission.home, Vec3(13, 0, 0));
  EXPECT_EQ(planned.mission.take_off, Vec3(13, 0, 110));
  EXPECT_THAT(shown(warnings), ElementsAre(HasSubstr("building 1, so home is 5 m away, at 13,0")));
  EXPECT_THAT(refusal_of([&] { plan(tower_world(), {path[1], path[0]}, "", {.land = true}); }),
              HasSubstr("--land: the path ends within 2 m of building 1"));
}

TEST_F(PlanMission, TakesOffAndLandsUnderADeckOnlyIfItMayPassUnder) {
  World world = tower_world();
  world.city.buildings[0].body.min_height = 30;
  const Path path{{0, 0, 20}, {2, 0, 20}, {4, 0, 20}};
  const PlannedMission planned =
      plan(world, path, "", {.rules = {.pass_under = true}, .land = true});
  EXPECT_TRUE(warnings.empty());
  EXPECT_EQ(planned.least_clearance, 10);
  EXPECT_EQ(planned.mission.waypoints.size(), 2U);
  EXPECT_EQ(planned.mission.home, Vec3(0, 0, 0));
  EXPECT_EQ(planned.mission.landing, Vec3(4, 0, 0));
  EXPECT_THAT(refusal_of([&] { plan(world, path, "", {.land = true}); }), HasSubstr("building 1"));
  // On top of the deck, it is in the way again.
  EXPECT_EQ(
      plan(world, {{8, 0, 110}, {100, 0, 110}}, "", {.rules = {.pass_under = true}}).mission.home,
      Vec3(13, 0, 0));
}

TEST_F(PlanMission, FixedWingStartsInTheAirWhereItsClimbIsBlocked) {
  const MissionOptions options{.rules = {.vehicle = Airframe::fixed_wing, .turn_radius = 100}};
  const PlannedMission planned = plan(tower_world(), {{50, 0, 40}, {100, 0, 40}}, "", options);
  EXPECT_FALSE(planned.mission.take_off);
  EXPECT_THAT(shown(warnings), ElementsAre(HasSubstr("has no take-off"),
                                           HasSubstr("0.0 m of clearance from building 1")));
}

TEST_F(PlanMission, FixedWingIsWarnedOfWhatIsOnItsWayToTheFinalCircle) {
  const MissionOptions options{.rules = {.vehicle = Airframe::fixed_wing, .turn_radius = 100}};
  const auto warned_ending_at = [&](const Vec2& end) {
    const Vec3 last = at_height(end, 40);
    World world = tower_world();
    world.terrain = flat_terrain(grown(world.city.bounds(), 1000));
    plan(world, {last - Vec3(0, 20, 0), last}, "", options);
    return shown(warnings);
  };
  const auto of_the_tower =
      ElementsAre(HasSubstr("its way on to that circle may have 0.0 m of clearance from building"));
  // Flying north, with the tower within the circle, and then where a right turn swings out.
  EXPECT_THAT(warned_ending_at({30, -40}), of_the_tower);
  EXPECT_THAT(warned_ending_at({-200, 0}), of_the_tower);
  EXPECT_THAT(warned_ending_at({200, 0}), testing::IsEmpty());
}

TEST_F(PlanMission, WarnsOfATakeOffTooLowForOlderPx4) {
  const MissionOptions options{.rules = {.clearance = 1}};
  plan(tower_world(), {{50, 0, 2.5}, {100, 0, 9}}, "", options);
  EXPECT_THAT(shown(warnings), ElementsAre(HasSubstr("PX4 refuse less than 3 m")));
  plan(tower_world(), {{50, 0, 3}, {100, 0, 9}}, "", options);
  EXPECT_TRUE(warnings.empty());
}

}  // namespace
}  // namespace spokecity
