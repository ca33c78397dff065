#include <gmock/gmock.h>

#include "planner/height_map.h"
#include "planner/plan.h"
#include "tests/support/far_terrain.h"

namespace spokecity {
namespace {

TEST(PlanningOverFarGround, ASegmentCollidesWhereAWalkFindsTheGround) {
  const World world{{.size = {100, 100}}, rough_far_terrain(1)};
  const Obstacles obstacles(world);
  Random random(1, "far segments");
  int hits = 0;
  for (int trial = 0; trial < 80; ++trial) {
    const Vec3 a = world.terrain.point_at(far_terrain_place(random)) + Vec3(0, 0, 25);
    const Vec3 b = world.terrain.point_at(far_terrain_place(random)) + Vec3(0, 0, 5);
    const auto walked = walked_ground_hit(world.terrain, a, b);
    const auto found = obstacles.first_collision(a, b);
    ASSERT_EQ(found.has_value(), walked.has_value()) << trial;
    if (!found) continue;
    ++hits;
    EXPECT_NEAR(found->fraction, *walked, 3e-4);
  }
  EXPECT_GT(hits, 20);
  EXPECT_LT(hits, 75);
}

TEST(PlanningOverFarGround, AHeightMapHoldsTheHighestGroundOfEachCell) {
  const Terrain terrain = rough_far_terrain(2);
  const Grid map = height_map_of(terrain, {}, grown(Box2(Vec2(0, 0)), 1200), 73);
  for (int row = 0; row < map.rows; ++row) {
    for (int column = 0; column < map.columns; ++column) {
      const Box2 cell = grown(Box2(map.center(column, row)), map.spacing / 2);
      ASSERT_NEAR(map.at(column, row), terrain.range_under({corners_of(cell)}).high, 1e-4)
          << column << ", " << row;
    }
  }
}

TEST(PlanningOverFarGround, APathGoesRoundAFarMountainThatIsTooHigh) {
  const Grid posts = terrain_grid_for(grown(Box2(Vec2(0, 0)), 100));
  FarGround ground{far_rings_for(posts)};
  const Vec2 summit(-1500, -30);
  for (Grid& ring : ground.rings) {
    for (int row = 0; row < ring.rows; ++row) {
      for (int column = 0; column < ring.columns; ++column) {
        ring.at(column, row) =
            to_far_height(std::max(300 - (ring.center(column, row) - summit).norm(), 0.0));
      }
    }
  }
  ground.known = post_bounds(ground.rings.back());
  const World world{{.size = {200, 200}}, Terrain(posts, ground)};
  PlanOptions options;
  options.start = {0, 0, 30};
  options.goal = {-2400, 0, 30};
  options.rules.max_altitude = 150;
  const PlanResult result = plan_path(world, options);
  ASSERT_TRUE(result.found()) << result.failure.text();
  for (std::size_t i = 1; i < result.path.size(); ++i) {
    EXPECT_FALSE(walked_ground_hit(world.terrain, result.path[i - 1], result.path[i]));
    EXPECT_GT(distance_to_segment(summit, plan_of(result.path[i - 1]), plan_of(result.path[i])),
              140);
  }
}

}  // namespace
}  // namespace spokecity
