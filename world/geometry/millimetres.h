#pragma once

#include "world/geometry/polygon.h"

namespace spokecity {

/// In whole millimetres, with no point repeated.
Polyline rounded_points(Polyline points);
Polygon rounded_polygon(Polygon polygon);

}  // namespace spokecity
