#include "sim/render/sky_fields.h"

#include <tbb/parallel_for.h>

#include <algorithm>

#include "world/base/noise.h"

namespace spokecity {
namespace {

/// `combine` takes five neighbouring cells, first along rows and then along columns.
template <typename Combine>
Grid filtered_five_by_five(const Grid& grid, Combine combine) {
  Grid across = grid;
  tbb::parallel_for(0, grid.rows, [&](int row) {
    const float* values = &grid.values[grid.index(0, row)];
    const auto at = [&](int column) { return values[std::clamp(column, 0, grid.columns - 1)]; };
    for (int i = 0; i < grid.columns; ++i) {
      across.at(i, row) = combine(at(i - 2), at(i - 1), values[i], at(i + 1), at(i + 2));
    }
  });
  Grid result = grid;
  tbb::parallel_for(0, grid.rows, [&](int row) {
    std::array<const float*, 5> rows{};
    for (int i = 0; i < 5; ++i) {
      rows[i] = &across.values[grid.index(0, std::clamp(row + i - 2, 0, grid.rows - 1))];
    }
    for (int i = 0; i < grid.columns; ++i) {
      result.at(i, row) = combine(rows[0][i], rows[1][i], rows[2][i], rows[3][i], rows[4][i]);
    }
  });
  return result;
}

/// Heights are capped a few cells above their lowest neighbour: however tall a wall is, it hides no
/// more than its half of the sky.
Grid skyline_of(const Grid& tops) {
  Grid capped = filtered_five_by_five(tops, [](float a, float b, float c, float d, float e) {
    return std::min(std::min(std::min(a, b), std::min(c, d)), e);
  });
  const auto cap = static_cast<float>(3.5 * tops.spacing);
  for (std::size_t i = 0; i < capped.values.size(); ++i) {
    capped.values[i] = std::min(tops.values[i], capped.values[i] + cap);
  }
  return filtered_five_by_five(capped, [](float a, float b, float c, float d, float e) {
    return (a + e + 3 * (b + d) + 4 * c) / 12;
  });
}

Grid four_times_coarser(const Grid& fine) {
  Grid coarse(fine.corner, 4 * fine.spacing, fine.columns / 4, fine.rows / 4);
  for (int row = 0; row < 4 * coarse.rows; ++row) {
    for (int column = 0; column < 4 * coarse.columns; ++column) {
      coarse.at(column / 4, row / 4) += fine.at(column, row) / 16;
    }
  }
  return coarse;
}

}  // namespace

Skylines build_skylines(Grid tops) {
  Skylines skylines;
  for (Grid& skyline : skylines) {
    skyline = skyline_of(tops);
    tops = four_times_coarser(tops);
  }
  return skylines;
}

const Grid& cloud_noise() {
  static const Grid noise = [] {
    constexpr int side = 384;
    constexpr int period = 8;
    constexpr double step = static_cast<double>(period) / side;
    Grid grid({0, 0}, 1, side + 1, side + 1);
    double squares = 0;
    for (int row = 0; row <= side; ++row) {
      for (int column = 0; column <= side; ++column) {
        const double value = fractal_noise(1, column * step, row * step, 5, period);
        grid.at(column, row) = value;
        squares += value * value;
      }
    }
    for (float& value : grid.values) value /= std::sqrt(squares / grid.values.size());
    return grid;
  }();
  return noise;
}

kernel::Field field_of(const Grid& grid) {
  const Eigen::Vector2f first = grid.center(0, 0).cast<float>();
  return {grid.values.data(),
          grid.columns,
          grid.rows,
          {first.x(), first.y()},
          static_cast<float>(grid.spacing)};
}

}  // namespace spokecity
