#pragma once

#include "world/geometry/grid.h"

namespace spokecity {

/// Gives each cell the greatest value within `radius` columns and rows of it. The time is linear
/// in the cells, whatever the radius (van Herk's method).
void dilate(Grid& grid, int radius);

}  // namespace spokecity
