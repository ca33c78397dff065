#include "world/terrain.h"

#include <gtest/gtest.h>

#include "tests/support/small_worlds.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

Vec2 random_point(Random& random, double half_size) {
  const double east = random.uniform(-half_size, half_size);
  return {east, random.uniform(-half_size, half_size)};
}

TEST(Terrain, ReproducesAPlaneAndStaysLevelBeyondItsEdge) {
  const Terrain terrain = sloping_terrain({0.25, -0.5}, 100, 40);
  EXPECT_DOUBLE_EQ(terrain.height_at({13, -7}), 40 + 13 * 0.25 + 7 * 0.5);
  EXPECT_EQ(terrain.gradient_at({13, -7}), Vec2(0.25, -0.5));
  EXPECT_DOUBLE_EQ(terrain.height_at({900, 10}), 40 + 25 - 5);
  EXPECT_EQ(terrain.gradient_at({900, 10}), Vec2(0, -0.5));
}

TEST(Terrain, SplitsCellsFromSouthWestToNorthEast) {
  Grid posts({-5, -5}, 10, 2, 2);
  posts.at(1, 1) = 8;
  EXPECT_DOUBLE_EQ(Terrain(posts).height_at({5, 5}), 4);
}

TEST(Terrain, ProfileIsStraightBetweenItsPoints) {
  const Terrain terrain = rough_terrain(1, 50, 30);
  Random random(1, "profile");
  for (int trial = 0; trial < 100; ++trial) {
    const Vec2 from = random_point(random, 80);
    const auto points = terrain.profile(from, random_point(random, 80));
    for (std::size_t i = 1; i < points.size(); ++i) {
      const Vec3 middle = (points[i - 1] + points[i]) / 2;
      ASSERT_NEAR(terrain.height_at(plan_of(middle)), middle.z(), 1e-9);
    }
  }
}

TEST(Terrain, RangeUnderAPolygonIsTheRangeOfDenseSamples) {
  const Terrain terrain = rough_terrain(2, 50, 10);
  Random random(2, "range");
  for (int trial = 0; trial < 5; ++trial) {
    const Rectangle box{random_point(random, 40), 30, 20, random.uniform(0, pi)};
    const Ring corner = corners_of(box);
    Eigen::AlignedBox1d sampled;
    for (int i = 0; i <= 100; ++i) {
      for (int j = 0; j <= 100; ++j) {
        const Vec2 point = corner[0] + (corner[1] - corner[0]) * (i / 100.0) +
                           (corner[3] - corner[0]) * (j / 100.0);
        sampled.extend(Eigen::Matrix<double, 1, 1>(terrain.height_at(point)));
      }
    }
    const HeightRange range = terrain.range_under({corner});
    EXPECT_NEAR(range.high, sampled.max()[0] + 0.15, 0.1501);
    EXPECT_NEAR(range.low, sampled.min()[0] - 0.15, 0.1501);
  }
}

}  // namespace
}  // namespace spokecity
