#pragma once

#include <algorithm>
#include <vector>

#include "world/geometry/grid.h"

// A grid's cells by their places in its `values`.
namespace spokecity {

/// Calls `visit(neighbour, distance)` for each of a cell's neighbours, with the distance in cells.
template <typename Visit>
void for_each_neighbour(const Grid& grid, int cell, Visit&& visit) {
  constexpr float diagonal = std::numbers::sqrt2_v<float>;
  const int row = cell / grid.columns;
  const int column = cell - row * grid.columns;
  const auto along_row = [&](int middle, bool own) {
    if (column > 0) visit(middle - 1, own ? 1.0F : diagonal);
    if (!own) visit(middle, 1.0F);
    if (column + 1 < grid.columns) visit(middle + 1, own ? 1.0F : diagonal);
  };
  if (row > 0) along_row(cell - grid.columns, false);
  along_row(cell, true);
  if (row + 1 < grid.rows) along_row(cell + grid.columns, false);
}

inline Vec2 center_of_cell(const Grid& grid, int cell) {
  return grid.center(cell % grid.columns, cell / grid.columns);
}

inline bool is_edge_cell(const Grid& grid, int cell) {
  const int row = cell / grid.columns;
  const int column = cell - row * grid.columns;
  return row == 0 || column == 0 || row + 1 == grid.rows || column + 1 == grid.columns;
}

/// The cell under a point, or the nearest one.
inline int cell_under(const Grid& grid, const Vec2& point) {
  const Eigen::Array2d place = ((point - grid.corner) / grid.spacing).array().floor();
  return static_cast<int>(
      grid.index(static_cast<int>(std::clamp(place.x(), 0.0, grid.columns - 1.0)),
                 static_cast<int>(std::clamp(place.y(), 0.0, grid.rows - 1.0))));
}

inline std::vector<int> cells_under(const Grid& grid, const std::vector<Vec2>& points) {
  std::vector<int> cells;
  cells.reserve(points.size());
  for (const Vec2& point : points) cells.push_back(cell_under(grid, point));
  return cells;
}

/// Sets each cell to `value(center)`.
template <typename Value>
void set_each_cell(Grid& grid, Value value) {
  for (int row = 0; row < grid.rows; ++row) {
    for (int column = 0; column < grid.columns; ++column) {
      grid.at(column, row) = static_cast<float>(value(grid.center(column, row)));
    }
  }
}

/// A breadth-first flood from the cells `reached`, across sides but not corners. It appends each
/// cell for which `take(from, cell)` returns true, and `take` must refuse a cell that it has taken.
template <typename Take>
void spread_by_sides(const Grid& grid, std::vector<int>& reached, Take take) {
  for (std::size_t next = 0; next < reached.size(); ++next) {
    const int from = reached[next];
    for_each_neighbour(grid, from, [&](int cell, float distance) {
      if (distance == 1 && take(from, cell)) reached.push_back(cell);
    });
  }
}

}  // namespace spokecity
