#include "world/geometry/contour_lines.h"

#include <gmock/gmock.h>

#include "tests/support/small_worlds.h"

namespace spokecity {
namespace {

TEST(Contours, OfAConeAreCirclesWithTheTopOnTheirLeft) {
  Grid grid({-100, -100}, 2, 100, 100);
  for (int row = 0; row < 100; ++row) {
    for (int column = 0; column < 100; ++column)
      grid.at(column, row) = -grid.center(column, row).norm();
  }
  const auto circle = contour_lines(grid, -60);
  ASSERT_EQ(circle.size(), 1);
  EXPECT_EQ(circle[0].front(), circle[0].back());
  EXPECT_NEAR(signed_area(circle[0]), pi * 3600, 10);
  for (const Vec2& point : circle[0]) EXPECT_NEAR(point.norm(), 60, 0.02);
  EXPECT_EQ(contour_lines(grid, -120).size(), 4);
}

TEST(Contours, OnRoughGroundLieAtTheirLevelAndEndOnlyAtTheEdge) {
  const Terrain terrain = rough_terrain(3, 150, 10);
  const auto lines = contour_lines(terrain.posts(), 105);
  ASSERT_GT(lines.size(), 20);
  for (const Polyline& line : lines) {
    for (const Vec2& point : line) EXPECT_NEAR(terrain.height_at(point), 105, 1e-4);
    if (line.front() == line.back()) continue;
    for (const Vec2& end : {line.front(), line.back()})
      EXPECT_NEAR(end.cwiseAbs().maxCoeff(), 150, 1e-9);
  }
}

}  // namespace
}  // namespace spokecity
