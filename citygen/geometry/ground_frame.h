#pragma once

#include "world/geometry/polygon.h"

namespace spokecity {

/// Axes on the ground: x runs `along`, and y to its left.
struct GroundFrame {
  Vec2 origin{0, 0};
  Vec2 along{1, 0};

  Vec2 to_world(const Vec2& local) const {
    return origin + local.x() * along + local.y() * left_of(along);
  }
  Ring to_world(Ring local) const;
  Ring to_local(Ring world) const;

  /// In whole millimetres and thousandths of a degree, its width along x or, `turned`, along y.
  Rectangle rectangle(const Box2& local, bool turned = false) const;
};

}  // namespace spokecity
