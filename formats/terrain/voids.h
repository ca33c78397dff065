#pragma once

#include "world/geometry/grid.h"

// A void is a cell of a grid that is NaN.
namespace spokecity {

/// For each cell, the distance in metres to the nearest that is no void, up to 9% long; infinite if
/// there is none.
Grid distances_to_data(const Grid& grid);

/// Spans the voids with a smooth surface that stays between the lowest and highest data. The grid
/// needs at least one value.
void fill_voids(Grid& grid);

/// How far above the sea the rim of a void that is sea may lie, in metres.
inline constexpr double shore_height = 10;

/// Sets to `level` each connected void whose rim is mostly within `shore` metres above it, or
/// lower. Many rasters have no data at sea.
void fill_sea_voids(Grid& grid, double level, double shore);

/// Sets to `level` each void whose nearest data is at that level or lower.
void extend_sea(Grid& grid, double level);

}  // namespace spokecity
