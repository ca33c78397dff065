#include "planner/tangent/shortest_routes.h"

#include <gmock/gmock.h>

#include <future>

#include "pipeline/cities/generate.h"
#include "planner/height_map.h"
#include "planner/plan.h"
#include "planner/search/search.h"
#include "planner/tangent/flood.h"
#include "tests/planner/clearance_judge.h"
#include "tests/planner/shortest_path_judges.h"
#include "tests/planner/test_towns.h"
#include "tests/support/refusal.h"

namespace spokecity {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

void add_block(World& world, const Vec2& middle, double width, double depth, double height = 200,
               double rotation = 0) {
  const auto id = static_cast<Id>(world.city.buildings.size() + 1);
  world.city.buildings.push_back(box_building(id, middle, width, depth, height, rotation));
}

/// Two blocks that reach from a gap round the origin to beyond the city.
World wall_with_gap(double gap, double rotation = 0) {
  World world{{.size = {600, 600}}};
  for (const double side : {1, -1}) {
    add_block(world, side * (gap / 2 + 250) * rotation_vector(rotation + pi / 2), 20, 500, 200,
              rotation);
  }
  return world;
}

/// Cells 32 m apart, with one way between any two.
World seeded_maze(int side) {
  World world{{.size = {32.0 * side, 32.0 * side}}};
  std::vector<std::pair<int, int>> walls;
  for (int cell = 0; cell < side * side; ++cell) {
    if (cell % side + 1 < side) walls.emplace_back(cell, cell + 1);
    if (cell / side + 1 < side) walls.emplace_back(cell, cell + side);
  }
  Random random(1, "maze");
  std::vector<int> rooms(side * side);
  std::iota(rooms.begin(), rooms.end(), 0);
  const auto middle = [&](int cell) -> Vec2 {
    return 32 * (Eigen::Array2i(cell % side, cell / side).cast<double>() - (side - 1) / 2.0);
  };
  while (!walls.empty()) {
    std::swap(walls[random.integer(0, static_cast<int>(walls.size()) - 1)], walls.back());
    const auto [a, b] = walls.back();
    walls.pop_back();
    if (rooms[a] != rooms[b]) {
      std::ranges::replace(rooms, int{rooms[a]}, int{rooms[b]});
    } else {
      add_block(world, (middle(a) + middle(b)) / 2, b == a + 1 ? 2 : 34, b == a + 1 ? 34 : 2);
    }
  }
  return world;
}

/// The plan's length over the optimum, for ends at the ceiling over flat ground.
double over_level_optimum(const Airspace& airspace, const Vec2& start, const Vec2& goal) {
  const double up = airspace.rules().ceiling;
  const PlanOptions options{
      .start = at_height(start, up), .goal = at_height(goal, up), .rules = airspace.rules()};
  const PlanResult result = plan_path(airspace, options);
  EXPECT_TRUE(result.found()) << result.failure.text();
  return result.score.length /
         level_optimum(airspace, options.start, options.goal, 1.01 * result.score.length);
}

/// Two clear points low over the ground that cannot see each other.
std::pair<Vec3, Vec3> hidden_ends(const Airspace& airspace, double within, Random& random) {
  while (true) {
    std::array<Vec3, 2> ends;
    for (Vec3& end : ends) {
      for (int axis = 0; axis < 2; ++axis) end[axis] = random.uniform(-within, within);
      end.z() = airspace.band_at(plan_of(end)).low + random.uniform(0, 10);
    }
    if ((ends[1] - ends[0]).norm() > within && airspace.is_clear(ends[0], ends[0]) &&
        airspace.is_clear(ends[1], ends[1]) && !airspace.is_clear(ends[0], ends[1])) {
      return {ends[0], ends[1]};
    }
  }
}

void expect_near_the_lattice(const Airspace& airspace, double within, int count) {
  Random random(1, "ends");
  for (int i = 0; i < count; ++i) {
    const auto [start, goal] = hidden_ends(airspace, within, random);
    const ShortestRoutes found = shortest_routes(airspace, start, goal);
    ASSERT_EQ(found.routes.size(), 1U) << found.barrier.text();
    const double length = Motions(airspace).length(found.routes[0]);
    // The lattice misses gaps that are narrower than its spacing, so it may be the longer.
    const double lattice = lattice_length(airspace, start, goal, 4, 3 * length);
    ASSERT_TRUE(std::isfinite(lattice)) << i;
    EXPECT_LT(length, 1.02 * lattice) << i;
  }
}

TEST(ShortestRoutes, TakesAGapInAWall) {
  const Obstacles obstacles(wall_with_gap(14));
  const Airspace airspace(obstacles, {}, planning_area(obstacles, {}));
  EXPECT_NEAR(over_level_optimum(airspace, {-200, 150}, {200, 150}), 1, 1e-3);
}

TEST(ShortestRoutes, TakesAnyGapWithTenCentimetresToSpare) {
  Random random(1, "gaps");
  for (const double clearance : {0.0, 0.3, 5.0, 40.0}) {
    const World world = wall_with_gap(2 * clearance + 0.2, random.uniform(-0.3, 0.3));
    const Obstacles obstacles(world);
    const PlanOptions options{.start = {-200, 150, 60},
                              .goal = {200, 150, 90},
                              .rules = {.clearance = clearance},
                              .area = world.city.bounds()};
    EXPECT_TRUE(plan_path(obstacles, options).found()) << clearance;
    const Airspace airspace(obstacles, options.rules, *options.area);
    Flood flood(airspace, options.start, options.goal);
    ASSERT_TRUE(flood.decide(1'000'000));
    EXPECT_FALSE(flood.route().empty()) << clearance;
  }
}

TEST(ShortestRoutes, ZigzagsThroughAGridOfStreets) {
  World world{{.size = {1000, 1000}}};
  for (int row = 0; row < 10; ++row) {
    for (int column = 0; column < 10; ++column) {
      add_block(world, 94 * Vec2(column - 4.5, row - 4.5), 80, 80);
    }
  }
  const Obstacles obstacles(world);
  const Airspace airspace(obstacles, {}, planning_area(obstacles, {}));
  EXPECT_NEAR(over_level_optimum(airspace, {-376, -329}, {376, 329}), 1, 2e-3);
  EXPECT_NEAR(over_level_optimum(airspace, {-188, -141}, {188, 141}), 1, 2e-3);
}

TEST(ShortestRoutes, SolvesAMaze) {
  const World world = seeded_maze(20);
  const Obstacles obstacles(world);
  const Airspace airspace(obstacles, {}, world.city.bounds());
  EXPECT_NEAR(over_level_optimum(airspace, {-304, -304}, {304, 304}), 1, 5e-3);
}

TEST(ShortestRoutes, FindsTheOptimumDowntownUnderALowCeiling) {
  Warnings warnings;
  const Obstacles obstacles(generate_world(
      options_from<GenerateOptions>({{"seed", "7"}, {"terrain", "flat"}}), warnings));
  const FlightRules rules{.ceiling = 20};
  const Airspace airspace(obstacles, rules, planning_area(obstacles, rules));
  EXPECT_NEAR(over_level_optimum(airspace, {-123.8, -79.1}, {-390.3, -296.8}), 1, 2e-3);
  EXPECT_NEAR(over_level_optimum(airspace, {-312.2, -107.5}, {-109.9, 474.7}), 1, 2e-3);
}

TEST(ShortestRoutes, FindsTheWayDownIntoADeepStreet) {
  Warnings warnings;
  const World world = generate_world(options_from<GenerateOptions>({{"seed", "7"}}), warnings);
  const auto length = [&](const Vec3& start, const Vec3& goal) {
    return plan_path(world, {.start = start, .goal = goal}).score.length;
  };
  // Each is over the length that `lattice_length` gives.
  EXPECT_NEAR(length({-246.94, -277.72, 13.61}, {47.47, 294.22, 12.3}) / 694.6, 1, 0.02);
  EXPECT_NEAR(length({268.46, -223.99, 24.97}, {-58.11, 242.92, 8.44}) / 611.0, 1, 0.02);
  EXPECT_NEAR(length({-58.16, 247.61, 17.62}, {-13.2, -56.62, 6.13}) / 333.5, 1, 0.02);
  EXPECT_NEAR(length({-51.52, -174.74, 17.94}, {-212.14, 278.88, 6.78}) / 520.7, 1, 0.02);
}

TEST(ShortestRoutes, FindsWaysPastWhatIsHiddenBehindCorners) {
  World world{{.size = {600, 600}}};
  Random random(1, "sticks");
  for (int stick = 0; stick < 150; ++stick) {
    const double east = random.uniform(-300, 300);
    const double north = random.uniform(-300, 300);
    const double length = random.uniform(20, 120);
    add_block(world, {east, north}, length, 2, 200, random.uniform(0, pi));
  }
  const Obstacles obstacles(world);
  const Airspace airspace(obstacles, {.clearance = 2, .ceiling = 30}, world.city.bounds());
  int solved = 0;
  for (int query = 0; query < 60; ++query) {
    auto [start, goal] = hidden_ends(airspace, 280, random);
    start.z() = goal.z() = 30;
    if (!std::isfinite(level_optimum(airspace, start, goal, 3000))) continue;
    ++solved;
    EXPECT_NEAR(over_level_optimum(airspace, plan_of(start), plan_of(goal)), 1, 0.002) << query;
  }
  EXPECT_GE(solved, 30);
}

TEST(ShortestRoutes, WeighsGoingOverAgainstGoingRound) {
  World world{{.size = {300, 300}}, rough_terrain(3, 300, 4)};
  Random random(1, "heights");
  for (int block = 0; block < 25; ++block) {
    add_block(world, 50 * (Eigen::Array2i(block % 5, block / 5) - 2).cast<double>(), 36, 26,
              random.uniform(10, 70), random.uniform(0, pi));
  }
  const FlightRules rules{.clearance = 2, .ceiling = 55, .max_altitude = 1000};
  const Obstacles obstacles(world);
  expect_near_the_lattice(Airspace(obstacles, rules, world.city.bounds()), 120, 6);

  const Obstacles surface(height_map_of(world, 2));
  const FlightRules capped{.clearance = 2, .max_altitude = obstacles.ground_at({0, 0}) + 50};
  expect_near_the_lattice(Airspace(surface, capped, world.city.bounds()), 120, 3);
}

TEST(ShortestRoutes, GoesRoundAHillThatReachesAboveTheGreatestAltitude) {
  Grid posts({-305, -305}, 10, 61, 61);
  for (int row = 0; row < 61; ++row) {
    for (int column = 0; column < 61; ++column) {
      posts.at(column, row) = std::max(0.0, 200 - posts.center(column, row).norm());
    }
  }
  const World world{{.size = {600, 600}}, Terrain(posts)};
  const PlanResult result = plan_path(
      world, {.start = {-250, 0, 60}, .goal = {250, 0, 60}, .rules = {.max_altitude = 60}});
  // The cone is 55 m high at a radius of 145 m, and the clearance adds 5 m.
  EXPECT_NEAR(result.score.length, 2 * (200 + 150 * std::asin(0.6)), 1) << result.failure.text();
  EXPECT_FALSE(ClearanceJudge(world).breaks(result.path, 5 - clearance_tolerance));
}

TEST(ShortestRoutes, AgreesWithTheFloodWhereTheCeilingSlopesAcrossRoofs) {
  int joined = 0;
  for (int seed = 1; seed <= 30; ++seed) {
    World world{{.size = {200, 200}}, rough_terrain(seed, 200, 6)};
    Random random(seed, "blocks");
    for (int block = 0; block < 22; ++block) {
      const double east = random.uniform(-100, 100);
      add_block(world, {east, random.uniform(-100, 100)}, 60, 12, 24, 0.7 * block);
    }
    const Obstacles obstacles(world);
    const Airspace airspace(obstacles, {.clearance = 3, .ceiling = 20}, world.city.bounds());
    const auto [start, goal] = hidden_ends(airspace, 95, random);
    const ShortestRoutes found = shortest_routes(airspace, start, goal);
    EXPECT_NE(found.routes.empty(), found.barrier.empty());
    const double lattice = lattice_length(airspace, start, goal, 3, 2000);
    if (!std::isfinite(lattice)) continue;
    ASSERT_FALSE(found.routes.empty()) << seed << found.barrier.text();
    ++joined;
    const Motions motions(airspace);
    EXPECT_LT(motions.length(found.routes[0]), 1.02 * lattice) << seed;
    EXPECT_FALSE(ClearanceJudge(world).breaks(motions.rows_of(found.routes[0]), 3 - 1e-6));
  }
  EXPECT_GE(joined, 10);
}

TEST(ShortestRoutes, NamesWhatShutsTheWay) {
  World world = wall_with_gap(9.5);
  add_block(world, {-100, 100}, 20, 20);
  PlanOptions options{
      .start = {-200, 150, 30}, .goal = {200, 150, 30}, .area = world.city.bounds()};
  EXPECT_THAT(plan_path(world, options).failure.text(),
              AllOf(HasSubstr("there is no path from the start to the goal"),
                    HasSubstr("building 1"), HasSubstr("building 2"), Not(HasSubstr("building 3")),
                    HasSubstr("the edge of the area"), Not(HasSubstr("10 cm"))));
  EXPECT_THAT(plan_path(wall_with_gap(9.999), options).failure.text(), HasSubstr("10 cm to spare"));

  const Polygon ring{corners_of(Rectangle{{200, 150}, 90, 90}),
                     {corners_of(Rectangle{{200, 150}, 40, 40})}};
  options.via = {{0, 0, 30}};
  EXPECT_THAT(
      plan_path(Obstacles(World{{.size = {600, 600}}}, {{"Moat", ring}}), options).failure.text(),
      AllOf(HasSubstr("from via point 1 to the goal: the way is shut by no-fly zone 1"),
            Not(HasSubstr("ceiling")), Not(HasSubstr("area"))));
}

TEST(ShortestRoutes, ASpentBudgetProvesNothing) {
  const PlanResult result =
      plan_path(wall_with_gap(14),
                {.start = {-200, 150, 30}, .goal = {200, 150, 30}, .budget = {.iterations = 1}});
  EXPECT_THAT(result.failure.text(), HasSubstr("in 1 iterations; there may be none"));
}

TEST(ShortestRoutes, GivesDistinctWaysInOrderOfLength) {
  World world{{.size = {600, 600}}};
  add_block(world, {0, 10}, 20, 100);
  const Obstacles obstacles(world);
  const Airspace airspace(obstacles, {.vehicle = Airframe::fixed_wing}, world.city.bounds());
  const auto routes = shortest_routes(airspace, {-200, 0, 30}, {200, 0, 30}, {.count = 3}).routes;
  ASSERT_EQ(routes.size(), 2U);
  EXPECT_NEAR(routes[0][1].position.y(), -45, 0.5);
  EXPECT_NEAR(routes[1][1].position.y(), 65, 0.5);
}

TEST(ShortestRoutes, SharesAnAirspaceBetweenThreadsWithoutOmplsLock) {
  const Obstacles obstacles(tower_town());
  PlanOptions options{.start = {-280, -260, 20}, .goal = {280, 250, 30}};
  const Airspace airspace(obstacles, options.rules, area_to_plan_in(obstacles, options));
  const auto plan = [&] { return plan_path(airspace, options).path; };
  const std::lock_guard lock(search_mutex());
  auto other = std::async(std::launch::async, plan);
  const Path path = plan();
  EXPECT_TRUE(other.get() == path);
  EXPECT_TRUE(plan_path(obstacles, options).path == path);
  options.rules.clearance = 6;
  EXPECT_THAT(refusal_of(plan), HasSubstr("other rules"));
}

}  // namespace
}  // namespace spokecity
