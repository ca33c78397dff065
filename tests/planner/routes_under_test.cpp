#include <gmock/gmock.h>

#include "planner/plan.h"
#include "planner/under/overhangs.h"
#include "tests/planner/clearance_judge.h"
#include "tests/planner/covered_towns.h"
#include "tests/planner/shortest_path_judges.h"

namespace spokecity {
namespace {

using testing::HasSubstr;
using testing::Not;

/// The default plan, which must be found and pass the judge.
double length_passing_under(const World& world, PlanOptions options) {
  options.rules.pass_under = true;
  const PlanResult result = plan_path(world, options);
  EXPECT_TRUE(result.found()) << result.failure.text();
  EXPECT_FALSE(ClearanceJudge(world, true).breaks(result.path, options.rules.clearance - 1e-5));
  return result.found() ? result.score.length : HUGE_VAL;
}

PlanOptions across_the_gate(double height) {
  return {
      .start = {-100, 0, height}, .goal = {100, 0, height}, .area = grown(Box2(Vec2(0, 0)), 200)};
}

TEST(RoutesUnder, GoesStraightUnderABridgeThatIsTheOnlyWay) {
  const World world = gate_world(40, 60);
  EXPECT_FALSE(plan_path(world, across_the_gate(30)).found());
  EXPECT_EQ(length_passing_under(world, across_the_gate(30)), 200);
}

TEST(RoutesUnder, DivesNoLowerThanTheLintelNeeds) {
  EXPECT_NEAR(length_passing_under(gate_world(40, 60), across_the_gate(100)),
              30 + 2 * std::hypot(85, 45), 0.02);
}

TEST(RoutesUnder, TakesAnOpeningWithTenCentimetresToSpareOverTheWayRound) {
  Random random(1, "openings");
  for (int trial = 0; trial < 12; ++trial) {
    const double clearance = std::exp2(random.uniform(-2, 3));
    const double north = random.uniform(-90, 90);
    const double height = random.uniform(clearance, 70);
    PlanOptions options = across_the_gate(height);
    options.rules.clearance = clearance;
    options.area.reset();
    const double side = 2 * clearance + 0.1;
    const double by_its_axis =
        2 * (10 + clearance + Vec3(90 - clearance, north, height - side / 2).norm());
    EXPECT_LE(length_passing_under(gate_world(side, side, north), options), by_its_axis) << trial;
  }
}

TEST(RoutesUnder, SolvesMazesOfSeveralStoreysWithTenCentimetresToSpare) {
  for (int seed = 0; seed < 6; ++seed) {
    const double clearance = seed % 2 == 0 ? 0.25 : 2;
    const StoreyMaze maze(seed, {3, 3, 1 + seed % 3}, 2 * clearance + 0.1);
    EXPECT_LE(length_passing_under(maze.world, {.start = maze.first_cell(),
                                                .goal = maze.last_cell(),
                                                .rules = {.clearance = clearance}}),
              length_of(maze.way()))
        << seed;
  }
}

TEST(RoutesUnder, GetsFromUnderADeckOntoIt) {
  World world;
  add_block(world, {{0, 0}, 40, 300}, 20, 24);
  EXPECT_NEAR(length_passing_under(world, {.start = {0, 0, 10}, .goal = {0, 0, 34}}),
              14 + 2 * std::hypot(25, 5), 0.02);
}

TEST(RoutesUnder, IsAsShortAsALatticeSearchAndNeverLongerThanGoingOver) {
  int shorter = 0;
  for (int seed = 0; seed < 6; ++seed) {
    const World world = cluttered_yard(seed, seed % 2 == 1);
    PlanOptions options{.start = {-115, -20, 5},
                        .goal = {115, 25, 12},
                        .rules = {.clearance = 1.5, .ceiling = 30},
                        .area = grown(Box2(Vec2(0, 0)), 125)};
    const double over = plan_path(world, options).score.length;
    const double under = length_passing_under(world, options);
    EXPECT_LE(under, over) << seed;
    if (under < 0.99 * over) ++shorter;

    options.rules.pass_under = true;
    const Obstacles obstacles(world);
    const Airspace airspace(obstacles, options.rules, *options.area);
    const auto at = [&](const Vec3& end) {
      return Vec3(end + Vec3(0, 0, obstacles.ground_at(plan_of(end))));
    };
    EXPECT_LT(under,
              1.02 * lattice_length(airspace, at(options.start), at(options.goal), 3, 1.1 * under))
        << seed;
  }
  EXPECT_GE(shorter, 4);
}

TEST(RoutesUnder, FliesUnderCrownsWhereTheCeilingForbidsGoingOver) {
  World world{{.size = {200, 200}}};
  for (Id i = 0; i < 100; ++i) {
    world.city.trees.push_back({.id = i + 1,
                                .position = {10.0 * (i % 5) - 20, 10 * std::floor(i / 5.0) - 100},
                                .height = 20,
                                .radius = 7});
  }
  const PlanOptions options{
      .start = {-50, 0, 4}, .goal = {50, 0, 4}, .rules = {.clearance = 1, .ceiling = 10}};
  EXPECT_GT(plan_path(world, options).score.length, 200);
  EXPECT_LT(length_passing_under(world, options), 100.2);
}

TEST(RoutesUnder, SaysThatThereIsNoPathOnlyWhereThatIsProved) {
  const auto failure = [](const World& world) {
    PlanOptions options = across_the_gate(30);
    options.rules.pass_under = true;
    const PlanResult result = plan_path(world, options);
    EXPECT_FALSE(result.found());
    return result.failure.text();
  };
  EXPECT_THAT(failure(gate_world(40, 9)), HasSubstr("there is no path")) << "too low";
  EXPECT_THAT(failure(gate_world(9, 60)), HasSubstr("there is no path")) << "too narrow";
  World with_sill = gate_world(40, 60);
  add_block(with_sill, {{0, 0}, 20, 40}, 0, 55);
  EXPECT_THAT(failure(with_sill), Not(HasSubstr("there is no path")));
}

TEST(RoutesUnder, ATowerOnAPodiumIsNoOverhangUnlessThePodiumIs) {
  const auto overhangs = [](double podium_bottom, double tower_width) {
    World world;
    Building building = box_building(1, {0, 0}, 60, 60, 90);
    building.parts = {{Rectangle{{0, 0}, 40, 40}, 40, podium_bottom},
                      {Rectangle{{0, 0}, tower_width, 20}, 90, 40}};
    world.city.buildings = {building};
    const Obstacles obstacles(world);
    const Airspace airspace(obstacles, {.pass_under = true}, grown(Box2(Vec2(0, 0)), 100));
    return overhangs_between(airspace, {-90, 0, 9}, {90, 0, 9}, 300).size();
  };
  EXPECT_EQ(overhangs(0, 20), 0U);
  EXPECT_EQ(overhangs(9, 20), 0U);
  EXPECT_EQ(overhangs(0, 50), 1U);
  EXPECT_EQ(overhangs(11, 20), 2U);
}

}  // namespace
}  // namespace spokecity
