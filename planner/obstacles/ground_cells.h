#pragma once

#include <algorithm>

#include "world/geometry/grid.h"
#include "world/path_limits.h"

// The ground as cells that cover the whole plane: a ring of vast ones surrounds those of the grid.
namespace spokecity {

/// The top of what may not be flown over at any height.
inline constexpr double sky_high = 1e9;

/// Where line `index` of `count` evenly spaced ones lies. Those before the first and after the last
/// are beyond any path's reach.
inline double ground_line(double first, double spacing, int index, int count) {
  constexpr double beyond = 4 * farthest_path_coordinate;
  if (index < 0) return -beyond;
  return index >= count ? beyond : first + index * spacing;
}

/// A terrain's post, for a column from -1 to `posts.columns` and a row likewise.
inline Vec3 ground_post(const Grid& posts, int column, int row) {
  const Vec2 first = posts.center(0, 0);
  return {ground_line(first.x(), posts.spacing, column, posts.columns),
          ground_line(first.y(), posts.spacing, row, posts.rows),
          posts.at(std::clamp(column, 0, posts.columns - 1), std::clamp(row, 0, posts.rows - 1))};
}

}  // namespace spokecity
