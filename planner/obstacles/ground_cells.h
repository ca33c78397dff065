#pragma once

#include <algorithm>

#include "world/far_ground.h"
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

/// A cell of one of a terrain's levels. Only the last has vast ones round it.
inline GroundCell cell_or_beyond(const Terrain& terrain, int level, int column, int row) {
  const Grid& posts = terrain.grid_of(level);
  const bool inside = column >= 0 && row >= 0 && column + 1 < posts.columns && row + 1 < posts.rows;
  if (!inside && level < terrain.last_level()) return ground_cell(terrain, level, column, row);
  return {{ground_post(posts, column, row), ground_post(posts, column + 1, row),
           ground_post(posts, column + 1, row + 1), ground_post(posts, column, row + 1)}};
}

/// The vast cells round a terrain's last level.
inline std::array<CellBlock, 4> vast_blocks(const Terrain& terrain) {
  const int level = terrain.last_level();
  const int east = terrain.grid_of(level).columns;
  const int north = terrain.grid_of(level).rows;
  return {{{level, {-1, -1}, {east, 0}},
           {level, {-1, 0}, {0, north - 1}},
           {level, {east - 1, 0}, {east, north - 1}},
           {level, {-1, north - 1}, {east, north}}}};
}

}  // namespace spokecity
