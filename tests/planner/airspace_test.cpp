#include "planner/airspace/airspace.h"

#include <gmock/gmock.h>

#include "planner/airspace/dilation.h"
#include "planner/path_score.h"
#include "tests/planner/test_towns.h"

namespace spokecity {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(Dilation, EqualsTheMaximumOfEachWindow) {
  Grid grid({0, 0}, 1, 45, 37);
  Random random(1, "cells");
  for (float& value : grid.values) value = random.uniform(-9, 9);
  const Eigen::Map<Eigen::ArrayXXf> cells(grid.values.data(), grid.columns, grid.rows);
  for (const int radius : {0, 1, 4, 60}) {
    Grid dilated = grid;
    dilate(dilated, radius);
    for (int i = 0; i < grid.columns * grid.rows; i += radius > 9 ? 97 : 1) {
      const Eigen::Array2i cell(i % grid.columns, i / grid.columns);
      const Eigen::Array2i first = (cell - radius).max(0);
      const Eigen::Array2i size = (cell + radius + 1).min(Eigen::Array2i(45, 37)) - first;
      ASSERT_EQ(dilated.values[i],
                cells.block(first.x(), first.y(), size.x(), size.y()).maxCoeff());
    }
  }
}

TEST(Airspace, IsExactAtAnyResolution) {
  const Obstacles obstacles(rough_sampler(2));
  Random random(2, "segments");
  for (const auto& [clearance, resolution] :
       {std::pair{5.0, 2.5}, {1.0, 17.0}, {7.3, 0.7}, {0.2, 5.0}}) {
    const FlightRules rules{.clearance = clearance, .ceiling = 50};
    const Airspace airspace(obstacles, rules, grown(obstacles.extent(), 90), resolution);
    int clear = 0;
    for (int trial = 0; trial < 1500; ++trial) {
      const auto [a, b] = random_segment(random, 120);
      const bool safe = score_path(obstacles, {a, b}, rules).safe();
      ASSERT_EQ(airspace.is_clear(a, b), safe) << a.transpose() << " to " << b.transpose();
      clear += static_cast<int>(safe);
    }
    EXPECT_GT(clear, 100);
    EXPECT_LT(clear, 1400);
  }
}

TEST(Airspace, TheCeilingDipsIntoAValleyBetweenTheEnds) {
  Grid posts({-15, -15}, 10, 3, 3, 40);
  for (int row = 0; row < 3; ++row) posts.at(1, row) = 0;
  const Obstacles obstacles(World{{.size = {200, 200}}, Terrain(posts)});
  const Airspace airspace(obstacles, {.ceiling = 60}, obstacles.extent());
  EXPECT_TRUE(airspace.is_clear({-90, 0, 60}, {90, 3, 60}));
  EXPECT_FALSE(airspace.is_clear({-90, 0, 60.01}, {90, 3, 60.01}));
  EXPECT_THAT(score_path(obstacles, {{-90, 0, 70}, {90, 3, 70}}, {.ceiling = 60}).faults,
              ElementsAre(HasSubstr("70 m above the ground")));
}

}  // namespace
}  // namespace spokecity
