#pragma once

#include <algorithm>

#include "world/geometry/vectors.h"

namespace spokecity {

/// Part of a segment, in fractions of its length.
struct Stretch {
  double from = 0;
  double to = 1;

  bool empty() const { return from > to; }

  /// Keeps the part where `start + fraction * change` lies from `low` to `high`.
  void keep_within(double start, double change, double low, double high) {
    if (change == 0) {
      if (start < low || start > high) *this = {1, 0};
      return;
    }
    const double first = (low - start) / change;
    const double second = (high - start) / change;
    from = std::max(from, std::min(first, second));
    to = std::min(to, std::max(first, second));
  }

  /// The extremes of `start + fraction * change`.
  double least(double start, double change) const {
    return start + change * (change > 0 ? from : to);
  }
  double most(double start, double change) const {
    return start + change * (change > 0 ? to : from);
  }
};

/// The part of the segment from `a` to `b` that is in the box.
inline Stretch stretch_in_box(const Box2& box, const Vec2& a, const Vec2& b) {
  Stretch inside;
  for (int axis = 0; axis < 2; ++axis) {
    inside.keep_within(a[axis], b[axis] - a[axis], box.min()[axis], box.max()[axis]);
  }
  return inside;
}

/// The point `fraction` of the way from `a` to `b`.
inline Vec3 point_between(const Vec3& a, const Vec3& b, double fraction) {
  return a + fraction * (b - a);
}

}  // namespace spokecity
