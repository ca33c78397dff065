#pragma once

#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include "world/geometry/vectors.h"

namespace spokecity {

/// Values on square cells in the world frame. Column 0 is the west and row 0 the south.
struct Grid {
  Vec2 corner{0, 0};  ///< The south-west corner of cell (0, 0).
  double spacing = 1;
  int columns = 0;
  int rows = 0;
  std::vector<float> values;

  Grid() = default;
  Grid(const Vec2& corner, double spacing, int columns, int rows, float value = 0)
      : corner(corner),
        spacing(spacing),
        columns(columns),
        rows(rows),
        values(static_cast<std::size_t>(columns) * rows, value) {}

  std::size_t index(int column, int row) const {
    return static_cast<std::size_t>(row) * columns + column;
  }
  float& at(int column, int row) { return values[index(column, row)]; }
  float at(int column, int row) const { return values[index(column, row)]; }

  Vec2 center(int column, int row) const {
    return {corner.x() + (column + 0.5) * spacing, corner.y() + (row + 0.5) * spacing};
  }
  Box2 bounds() const { return {corner, corner + Vec2(columns, rows) * spacing}; }

  bool operator==(const Grid&) const = default;
};

/// The least float that is not below `value`.
inline float float_above(double value) {
  const auto nearest = static_cast<float>(value);
  return nearest >= value ? nearest : std::nextafter(nearest, std::numeric_limits<float>::max());
}

}  // namespace spokecity
