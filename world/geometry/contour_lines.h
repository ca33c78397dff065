#pragma once

#include <vector>

#include "world/geometry/grid.h"
#include "world/geometry/polyline.h"

namespace spokecity {

/// The lines at one level through the values at a grid's cell centres, by marching squares. Higher
/// values lie to the left, and a closed line ends with its first point.
std::vector<Polyline> contour_lines(const Grid& grid, double level);

}  // namespace spokecity
