#pragma once

#include <vector>

#include "world/city.h"

namespace spokecity {

/// Rectangles that together hold an outline and little more, each with its width along the ridge of
/// its roof: one for a near-rectangle, and two or three for an L, a T, a U or a cross. The main
/// wing is first, and the others run into its roof. Empty for any other shape. With `across`, a
/// lone rectangle's gabled ridge runs its short way.
std::vector<Rectangle> roof_rectangles_for(const Polygon& outline, RoofShape shape, bool across);

}  // namespace spokecity
