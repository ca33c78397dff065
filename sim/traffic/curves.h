#pragma once

#include "world/geometry/polyline.h"

// Smooth lines for things to move along, as closely spaced points.
namespace spokecity {

/// The line `offset` metres to the right of a centre line, with its corners rounded by arcs that
/// pass at most `cut` metres inside them.
Polyline smooth_line_beside(const Polyline& center_line, double offset, double cut);

/// From one place and direction to another: an arc between straights where one fits. `share` is
/// its radius as a share of the widest.
Polyline joining_curve(const Station& from, const Station& to, double share = 1);

/// The turn from one direction to another, positive to the left.
inline double turn_between(const Vec2& from, const Vec2& to) {
  return std::atan2(cross(from, to), from.dot(to));
}

}  // namespace spokecity
