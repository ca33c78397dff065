#pragma once

#include "world/geometry/polygon.h"

namespace spokecity {

/// Convex counter-clockwise rings that tile a valid polygon, leaving its holes open. They use each
/// of its vertices and no others, so some corners may be straight.
std::vector<Ring> convex_pieces_of(const Polygon& polygon);

}  // namespace spokecity
