#pragma once

#include <cstdint>
#include <vector>

#include "world/geometry/grid.h"

// Where rain goes. Water moves between a cell and its eight neighbours, and leaves by the sea or
// the grid's edge. All of it takes time in proportion to the cells, or very nearly.
namespace spokecity {

/// Raises every hollow and flat just enough that each cell has a strictly lower neighbour, unless
/// it is on the edge or is sea: at or below `sea_level`. No other cell changes.
void fill_depressions(Grid& heights, float sea_level);

inline constexpr int no_receiver = -1;

struct Drainage {
  /// For each cell, the lower neighbour that it drains to. The sea has none.
  std::vector<int> receivers;
  /// Every cell, each before its receiver.
  std::vector<int> downstream_order;
  /// The square metres that drain through each cell, its own included.
  Grid areas;
};

/// Each cell drains down about its steepest slope. Slopes are weighed with a little seeded noise,
/// or streams on an even hillside would run dead straight in one of eight directions.
Drainage drainage_of(const Grid& heights, float sea_level, std::uint64_t seed);

}  // namespace spokecity
