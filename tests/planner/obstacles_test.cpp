#include "planner/obstacles/obstacles.h"

#include <gmock/gmock.h>

#include "planner/obstacles/ground_cells.h"
#include "tests/planner/clearance_judge.h"
#include "tests/planner/test_towns.h"

namespace spokecity {
namespace {

World one_box_world() {
  World world;
  world.city.buildings = {box_building(7, {0, 0}, 20, 20, 30)};
  world.city.buildings[0].name = "Hall";
  return world;
}

TEST(Obstacles, ClearanceIsTheGreaterOfTheGapsAcrossAndBelow) {
  const Obstacles obstacles(one_box_world());
  const auto clearance = [&](const Path& path) {
    return obstacles.least_clearance(path).clearance;
  };
  EXPECT_EQ(clearance({{-50, 13, 20}, {50, 13, 20}}), 3);
  EXPECT_EQ(clearance({{-50, 0, 34}, {50, 0, 34}}), 4);
  EXPECT_EQ(clearance({{-50, 13, 34}, {50, 13, 34}}), 4);
  EXPECT_EQ(clearance({{13, 14, 20}}), 5);
  EXPECT_EQ(clearance({{100, 0, 2}, {200, 0, 50}}), 2);
  // Climbing at 45 degrees past the roof's edge: 6 - x above the roof when x short of the wall.
  EXPECT_EQ(clearance({{-30, 0, 16}, {0, 0, 46}}), 3);
}

TEST(Obstacles, SlopingGroundComesNearerThanItsHeightBelow) {
  const Obstacles obstacles(World{{}, sloping_terrain({0.5, 0}, 200)});
  EXPECT_EQ(obstacles.least_clearance({{0, -50, 15}, {0, 50, 15}}).clearance, 10);
  EXPECT_NEAR(obstacles.lowest_clear({0, 0}, 10).first, 15, 1e-9);
  // Beyond the posts the ground keeps the height of their edge.
  EXPECT_EQ(obstacles.least_clearance({{5000, -9000, 107}, {9000, 9000, 107}}).clearance, 7);
}

TEST(Obstacles, FirstCollisionSaysWhereAndWithWhat) {
  const Obstacles obstacles(one_box_world());
  const auto wall = obstacles.first_collision({{-90, 0, 5}, {-50, 0, 5}, {50, 0, 5}, {50, 0, -5}});
  ASSERT_TRUE(wall);
  EXPECT_EQ(obstacles.describe(wall->obstacle), "building 7 \"Hall\"");
  EXPECT_EQ(wall->segment, 1U);
  EXPECT_LT((wall->point - Vec3(-10, 0, 5)).norm(), 1e-9);
  EXPECT_NEAR(obstacles.first_collision({1, 2, 50}, {1, 2, -9})->point.z(), 30, 1e-5);
  EXPECT_EQ(obstacles.first_collision({50, 0, 5}, {60, 0, -5})->obstacle, Obstacle{});
  EXPECT_FALSE(obstacles.first_collision({50, 0, 0}, {50, 0, 9})) << "taking off is no collision";
}

TEST(Obstacles, UnderACrownIsNoCollisionAndNoClearance) {
  World world;
  world.city.trees = {{.id = 3, .height = 20, .radius = 8}};
  const Obstacles obstacles(world);
  const Path under{{-20, 4, 3}, {20, 4, 3}};
  EXPECT_FALSE(obstacles.first_collision(under));
  EXPECT_EQ(obstacles.least_clearance(under).clearance, 0);
  EXPECT_EQ(obstacles.least_clearance(under).obstacle, (Obstacle{ObstacleKind::tree, 3}));
}

TEST(Obstacles, SurfaceModelsVoidsAndEdgesAreOfAnyHeight) {
  Grid surface({0, 0}, 10, 10, 10, 50);
  surface.at(5, 5) = std::nanf("");
  const Obstacles obstacles(surface);
  EXPECT_EQ(obstacles.least_clearance({{20, 20, 54}, {80, 20, 54}}).clearance, 4);
  EXPECT_EQ(obstacles.least_clearance({{20, 47, 900}, {80, 47, 900}}).clearance, 3);
  EXPECT_EQ(obstacles.first_collision({20, 20, 900}, {200, 20, 900})->obstacle.kind,
            ObstacleKind::no_data);
  EXPECT_GE(obstacles.lowest_clear({55, 55}, 1).first, sky_high);
}

TEST(Obstacles, LeastClearanceAgreesWithAnIndependentMethod) {
  const World world = rough_sampler(1);
  const Obstacles obstacles(world);
  const ClearanceJudge judge(world);
  Random random(1, "segments");
  int clear = 0;
  for (int trial = 0; trial < 400; ++trial) {
    const auto [a, b] = random_segment(random, 40);
    const Encounter nearest = obstacles.least_clearance({a, b});
    EXPECT_TRUE(judge.breaks({a, b}, nearest.clearance + 1e-5)) << trial;
    EXPECT_TRUE(judge.breaks({nearest.point, nearest.point}, nearest.clearance + 1e-4)) << trial;
    if (nearest.clearance < 1e-4) continue;
    EXPECT_FALSE(judge.breaks({a, b}, nearest.clearance - 1e-5)) << trial;
    ++clear;
  }
  EXPECT_GT(clear, 150);
}

}  // namespace
}  // namespace spokecity
