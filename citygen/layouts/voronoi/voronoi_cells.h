#pragma once

#include <cstdint>

#include "world/geometry/polygon.h"

namespace spokecity {

/// About `count` counter-clockwise Voronoi cells that tile a box, after `relaxations` rounds of
/// Lloyd's method. Corners that would be junctions a few metres apart are merged, so a cell may be
/// slightly concave. Neighbours share their corners exactly, in whole millimetres.
std::vector<Ring> relaxed_cells(const Box2& box, int count, int relaxations, std::uint64_t seed);

}  // namespace spokecity
