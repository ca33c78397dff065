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

/// Sets to `level` each connected void whose rim is mostly within `shore` metres above it, or
/// lower. Many rasters have no data at sea.
void fill_sea_voids(Grid& grid, double level, double shore);

}  // namespace spokecity
