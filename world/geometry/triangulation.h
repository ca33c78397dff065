#pragma once

#include <array>
#include <vector>

#include "world/geometry/polygon.h"

namespace spokecity {

using Triangle2 = std::array<Vec2, 3>;

/// Counter-clockwise triangles that tile the polygon, using each of its vertices and no others.
std::vector<Triangle2> triangles_of(const Polygon& polygon);

}  // namespace spokecity
