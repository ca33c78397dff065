#include "planner/plan.h"

#include <gmock/gmock.h>

#include "tests/planner/clearance_judge.h"
#include "tests/planner/grid_map_city.h"
#include "tests/planner/test_towns.h"
#include "tests/support/data_files.h"
#include "tests/support/refusal.h"
#include "tests/support/scratch_folder.h"

namespace spokecity {
namespace {

using testing::AllOf;
using testing::HasSubstr;

PlanOptions across_town() {
  return {.start = {-280, -260, 20}, .goal = {280, 250, 30}};
}

World wall_world(double width, double height) {
  World world{{.size = {600, 600}}};
  world.city.buildings = {box_building(4, {0, 0}, 20, width, height)};
  return world;
}

TEST(Plan, GoesRoundATowerByTheShortestWay) {
  const PlanResult result =
      plan_path(wall_world(200, 500), {.start = {-110, 0, 10}, .goal = {110, 0, 90}});
  // Unrolled: a tangent to the corner's circle of clearance, an arc, the wall's end, and back.
  const double to_corner = std::hypot(100, 100);
  const double run =
      2 * (std::sqrt(to_corner * to_corner - 25) + 5 * (pi / 4 + std::asin(5 / to_corner))) + 20;
  EXPECT_GE(result.score.length, std::hypot(run, 80));
  EXPECT_LT(result.score.length, 1.002 * std::hypot(run, 80));
}

TEST(Plan, GoesOverALowWallByTheShortestWay) {
  const PlanResult result =
      plan_path(wall_world(590, 45), {.start = {-115, -80, 10}, .goal = {115, 80, 10}});
  const double shortest = std::hypot(2 * std::hypot(100, 40) + 30, 160);
  EXPECT_GE(result.score.length, shortest - 1e-6);
  EXPECT_LT(result.score.length, 1.002 * shortest);
}

TEST(Plan, EveryPlannerIsClearAndRepeatsInOneProcess) {
  const World world = tower_town();
  const Obstacles obstacles(world);
  const ClearanceJudge judge(world);
  for (const PlannerChoice& planner : built_in_planners()) {
    SCOPED_TRACE(planner.name);
    PlanOptions options = across_town();
    options.planner = planner;
    options.planner.iterations /= 4;
    const Path path = plan_path(obstacles, options).path;
    ASSERT_GT(path.size(), 2U);
    EXPECT_EQ(path.front(), options.start);
    EXPECT_EQ(path.back(), options.goal);
    EXPECT_FALSE(judge.breaks(path, 5 - clearance_tolerance));
    EXPECT_TRUE(plan_path(obstacles, options).path == path);
    options.seed = 2;
    EXPECT_EQ(plan_path(obstacles, options).path == path, planner.global);
  }
}

TEST(Plan, FixedWingKeepsHeadingsLimitsAndViaPoints) {
  const World world = tower_town();
  const ClearanceJudge judge(world);
  PlanOptions options = across_town();
  options.rules = {.vehicle = Airframe::fixed_wing, .turn_radius = 60, .max_descent = radians(6)};
  options.via = {{-280, 280, 110}};
  options.start_heading = radians(180);
  options.goal_heading = radians(270);
  for (const PlannerChoice& planner : built_in_planners()) {
    SCOPED_TRACE(planner.name);
    options.planner = planner;
    if (!planner.suits(Airframe::fixed_wing)) {
      EXPECT_THAT(refusal_of([&] { plan_path(world, options); }),
                  HasSubstr(planner.against_fixed_wing));
      continue;
    }
    const PlanResult result = plan_path(world, options);
    const Path& path = result.path;
    ASSERT_TRUE(result.found()) << result.failure.text();
    EXPECT_NEAR(heading_of(plan_of(path[1] - path[0])), radians(180), 0.02);
    EXPECT_NEAR(heading_of(plan_of(path.back() - path.end()[-2])), radians(270), 0.02);
    EXPECT_EQ(std::ranges::count(path, options.via[0]), 1);
    EXPECT_GE(result.score.tightest_turn, 60);
    EXPECT_LE(result.score.steepest_climb, radians(10));
    EXPECT_LE(result.score.steepest_descent, radians(6));
    for (std::size_t i = 1; i < path.size(); ++i) ASSERT_LE((path[i] - path[i - 1]).norm(), 2);
    EXPECT_FALSE(judge.breaks(path, 5 - clearance_tolerance));
  }
}

TEST(Plan, EndsExactlyAtTheClearanceOrTheCeilingAreAccepted) {
  const Obstacles obstacles(wall_world(200, 45));
  EXPECT_TRUE(plan_path(obstacles, {.start = {-15.001, 0, 5}, .goal = {0, 0, 50}}).found());
  EXPECT_TRUE(
      plan_path(rough_sampler(1), {.start = {-150, 0, 120}, .goal = {150, 9, 120}}).found());
}

TEST(Plan, FixedWingEndsMayBeAtTheCeilingOverASlope) {
  const Obstacles obstacles(World{{.size = {600, 600}}, sloping_terrain({0.05, 0.02}, 900)});
  PlanOptions options{
      .start = {0, 0, 20}, .goal = {0, 0, 120}, .rules = {.vehicle = Airframe::fixed_wing}};
  const PlanResult climb = plan_path(obstacles, options);
  EXPECT_GE(climb.score.length, 100 / std::sin(radians(10))) << climb.failure.text();
  options.start = {-200, 0, 120};
  options.start_heading = radians(270);
  EXPECT_TRUE(plan_path(obstacles, options).found());
}

TEST(Plan, ThreadsASlotFarNarrowerThanTheGrid) {
  World world{{.size = {100, 100}}};
  world.city.buildings = {box_building(1, {0, 31}, 4, 58.4, 200),
                          box_building(2, {0, -30}, 4, 60.4, 200)};
  const PlanResult result = plan_path(world, {.start = {-30, 20, 10},
                                              .goal = {30, 20, 10},
                                              .rules = {.clearance = 0.3},
                                              .area = world.city.bounds()});
  EXPECT_LT(result.score.length, 72);
  EXPECT_TRUE(result.found());
}

TEST(Plan, ARefusedEndNamesTheObstacleAndAHeightThatWorks) {
  const World world = rough_sampler(5);
  const auto refusal = [&](const Vec3& start, double ceiling = 120) {
    return refusal_of([&] {
      plan_path(world, {.start = start, .goal = {0, -150, 30}, .rules = {.ceiling = ceiling}});
    });
  };
  for (const auto& [start, words] : {std::pair{Vec3(50, 50, 20), "inside building 1 \"Caf"},
                                     {Vec3(70, -70, 9), "inside tree"},
                                     {Vec3(-17, -50, 1), "within the clearance of 5 m of"},
                                     {Vec3(0, 0, -3), "under the ground"}}) {
    const std::string message = refusal(start);
    ASSERT_THAT(message, HasSubstr(words));
    const double height = std::stod(message.substr(message.find("a height of") + 11));
    EXPECT_EQ(refusal(at_height(plan_of(start), height)), "accepted");
    EXPECT_THAT(refusal(at_height(plan_of(start), height - 0.11)), HasSubstr("would do"));
  }
  EXPECT_THAT(refusal({-50, -50, 30}, 60),
              AllOf(HasSubstr("building 3"), HasSubstr("above the ceiling")));
  EXPECT_THAT(refusal({0, 0, 121}), HasSubstr("above the ceiling of 120"));
  EXPECT_THAT(refusal({900, 0, 50}), HasSubstr("east from -300 to 300"));
}

TEST(Plan, NoPathIsNeverAnApproximateOne) {
  World world{{.size = {300, 300}}};
  world.city.buildings = {box_building(1, {0, 0}, 80, 80, 200)};
  world.city.buildings[0].body.footprint =
      Polygon{corners_of(Rectangle{{0, 0}, 80, 80}), {corners_of(Rectangle{{0, 0}, 40, 40})}};
  const Obstacles obstacles(world);
  for (const PlannerChoice& planner : built_in_planners()) {
    const PlanResult result = plan_path(obstacles, {.start = {-100, 0, 20},
                                                    .goal = {0, 0, 20},
                                                    .planner = planner,
                                                    .budget = {.iterations = 300}});
    EXPECT_FALSE(result.found()) << planner.name;
    EXPECT_THAT(result.failure, HasSubstr("no path from the start to the goal"));
  }
}

TEST(Plan, FliesRoundAZoneThatReachesBeyondTheCity) {
  const Obstacles obstacles(World{{.size = {600, 600}}},
                            {{"Parade", {corners_of(Rectangle{{0, 0}, 50, 1000})}}});
  const PlanResult result = plan_path(obstacles, {.start = {-200, 0, 50}, .goal = {200, 0, 50}});
  EXPECT_NEAR(result.score.length, 2 * std::hypot(175, 500) + 50, 20);
  EXPECT_THAT(
      refusal_of([&] { plan_path(obstacles, {.start = {0, 0, 100}, .goal = {200, 0, 50}}); }),
      HasSubstr("inside no-fly zone 1 \"Parade\"; no height would do"));
}

void expect_no_longer_than_the_optima(const GridMapCity& city, std::size_t count,
                                      std::size_t step) {
  const Obstacles obstacles(city.world);
  double total = 0;
  double optima = 0;
  for (std::size_t i = 0; i < count; i += step) {
    const PlanResult result = plan_path(obstacles, city.options_for(city.scenarios.at(i)));
    ASSERT_TRUE(result.found()) << i;
    total += result.score.length;
    optima += city.scenarios[i].optimum;
  }
  EXPECT_LE(total, optima);
  EXPECT_GT(total, 0.7 * optima);
}

TEST(Plan, BeatsEightConnectedMovesThroughASmallMaze) {
  const ScratchFolder folder;
  folder.write("maze.map.scen", "version 1\n0 maze.map 5 5 0 0 4 4 16\n");
  expect_no_longer_than_the_optima(
      GridMapCity(folder.write(
          "maze.map", "type octile\nheight 5\nwidth 5\nmap\n.....\n@@@@.\n.....\n.@@@@\n.....\n")),
      1, 1);
}

TEST(Plan, BeatsEightConnectedMovesInBerlin) {
  const auto map = shared_data("planning/Berlin_1_256.map");
  if (!map) GTEST_SKIP() << no_shared_data;
  expect_no_longer_than_the_optima(GridMapCity(*map), 100, 10);
}

}  // namespace
}  // namespace spokecity
