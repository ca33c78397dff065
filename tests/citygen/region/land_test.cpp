#include <gmock/gmock.h>

#include "citygen/geometry/grid_cells.h"
#include "citygen/land/eroded_land.h"
#include "citygen/land/rivers.h"
#include "tests/support/refusal.h"
#include "tests/support/small_worlds.h"

namespace spokecity {
namespace {

/// Cells of land, off the edge, with no strictly lower neighbour. Where there are none, every
/// descent ends at the sea or the edge.
int count_pits(const Grid& land, float sea_level) {
  int pits = 0;
  for (int row = 1; row + 1 < land.rows; ++row) {
    for (int column = 1; column + 1 < land.columns; ++column) {
      const float height = land.at(column, row);
      bool falls = height <= sea_level;
      for (int near = 0; near < 9 && !falls; ++near) {
        falls = land.at(column + near % 3 - 1, row + near / 3 - 1) < height;
      }
      pits += falls ? 0 : 1;
    }
  }
  return pits;
}

/// Planchon and Darboux's: flood everything, then let it drain until nothing changes.
Grid drained_flood(const Grid& ground) {
  Grid water = ground;
  for (int cell = 0; cell < std::ssize(water.values); ++cell) {
    if (!is_edge_cell(ground, cell)) water.values[cell] = INFINITY;
  }
  for (Grid before; before != water;) {
    before = water;
    for (int cell = 0; cell < std::ssize(water.values); ++cell) {
      for_each_neighbour(ground, cell, [&](int other, float) {
        water.values[cell] =
            std::min(water.values[cell], std::max(ground.values[cell], water.values[other]));
      });
    }
  }
  return water;
}

TEST(DepressionFilling, AgreesWithPlanchonAndDarboux) {
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    Grid ground = rough_terrain(seed, 200, 30).posts();
    // Whole metres make flats, which are the hard case.
    if (seed % 2 == 0)
      std::ranges::for_each(ground.values, [](float& height) { height = std::round(height / 4); });
    Grid filled = ground;
    fill_depressions(filled, -INFINITY);
    EXPECT_GT(count_pits(ground, 0), 50);
    EXPECT_EQ(count_pits(filled, 0), 0);
    EXPECT_THAT(filled.values,
                testing::Pointwise(testing::FloatNear(0.01F), drained_flood(ground).values));
  }
}

TEST(Drainage, AValleyGathersAllItsRainIntoOneRiver) {
  Grid valley({0, 0}, 10, 41, 60);
  for (int row = 0; row < 60; ++row) {
    for (int column = 0; column < 41; ++column)
      valley.at(column, row) = 5 * std::abs(column - 20) + row;
  }
  const Drainage drainage = drainage_of(valley, -INFINITY, 1);
  EXPECT_EQ(drainage.areas.at(20, 0), 41 * 60 * 100);
  const std::vector<River> rivers = rivers_of(drainage, 50'000);
  ASSERT_EQ(rivers.size(), 1);
  for (const Vec2& point : rivers[0].points) EXPECT_EQ(point.x(), 205);
  EXPECT_EQ(rivers[0].points.back().y(), 5);
  EXPECT_TRUE(std::ranges::is_sorted(rivers[0].areas));
}

TEST(ErodedLand, EveryLandCellDrainsAndTheOptionsHold) {
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    SCOPED_TRACE(seed);
    const LandOptions options{seed,
                              Vec2(2000 + 700 * seed, 6000),
                              50,
                              50.0 * seed * seed,
                              0.25 * (seed % 4),
                              1.5 * (seed % 3)};
    const Grid land = eroded_land(options);
    EXPECT_EQ(land.bounds().sizes(), options.size);
    EXPECT_EQ(count_pits(land, 0), 0);
    EXPECT_GE(std::ranges::min(land.values), 0);
    EXPECT_NEAR(std::ranges::max(land.values), *options.relief, 0.01);
    const double sea = 1.0 * std::ranges::count(land.values, 0.0F) / land.values.size();
    EXPECT_NEAR(sea, options.sea, options.sea > 0 ? 0.04 : 0);
    EXPECT_TRUE(land == eroded_land(options));
  }
}

// In eroded land a stream lies in its valley: well below the ground 100 m to each side.
TEST(ErodedLand, ErosionCutsValleysAlongTheRivers) {
  const auto depth_of_valleys = [](double erosion) {
    const Grid land = eroded_land({.size = {5000, 5000}, .erosion = erosion});
    const Terrain terrain(land);
    double depths = 0;
    int count = 0;
    for (const River& river : rivers_of(drainage_of(land, 0, 0), 2e5)) {
      for (std::size_t i = 1; i < river.points.size(); ++i, ++count) {
        const Vec2& point = river.points[i];
        const Vec2 aside = 100 * left_of(point - river.points[i - 1]).normalized();
        depths += (terrain.height_at(point + aside) + terrain.height_at(point - aside)) / 2 -
                  terrain.height_at(point);
      }
    }
    return depths / count;
  };
  EXPECT_GT(depth_of_valleys(1), 2 * depth_of_valleys(0));
}

TEST(ErodedLand, TooManyCellsAreRefused) {
  EXPECT_THAT(refusal_of([] { eroded_land({.resolution = 1}); }),
              testing::HasSubstr("--resolution 4 or more"));
}

}  // namespace
}  // namespace spokecity
