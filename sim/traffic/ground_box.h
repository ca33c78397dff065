#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "world/decks.h"
#include "world/geometry/box_index.h"
#include "world/geometry/polygon.h"

namespace spokecity {

/// A rectangle on the ground, held in the form that overlap tests want.
struct GroundBox {
  Vec2 center{0, 0};
  Vec2 axis{1, 0};  ///< Of unit length, along the box's length.
  double half_length = 0;
  double half_width = 0;
  Footing footing;  ///< Boxes on different levels do not overlap.

  /// How far it reaches from its centre along a unit vector.
  double reach_along(const Vec2& direction) const {
    return half_length * std::abs(axis.dot(direction)) +
           half_width * std::abs(cross(axis, direction));
  }
  Box2 bounds() const {
    const Vec2 reach(reach_along({1, 0}), reach_along({0, 1}));
    return {center - reach, center + reach};
  }
};

inline bool overlap(const GroundBox& a, const GroundBox& b) {
  const Vec2 between = b.center - a.center;
  const auto parted = [&](const GroundBox& one, const GroundBox& other) {
    return std::abs(cross(one.axis, between)) >
               one.half_width + other.reach_along(left_of(one.axis)) ||
           std::abs(one.axis.dot(between)) > one.half_length + other.reach_along(one.axis);
  };
  return !parted(a, b) && !parted(b, a) && !on_different_levels(a.footing, b.footing);
}

bool overlap(const GroundBox& box, const Polygon& polygon);

/// A box round all of them, along the middle one.
GroundBox enclosing(std::span<const GroundBox> boxes);

/// The ground that bodies cover as they move, each sweep a row of boxes with an owner.
class SweepIndex {
 public:
  void add(std::uint32_t owner, std::span<const GroundBox> sweep);

  /// For each box of a sweep, whether it meets that of any owner that `counts`. Thread-safe.
  std::vector<bool> touched(std::span<const GroundBox> sweep,
                            const std::function<bool(std::uint32_t owner)>& counts) const;

 private:
  struct Piece {
    std::uint32_t owner;
    GroundBox hull;
    std::vector<GroundBox> boxes;
  };

  BoxIndex index_{32};
  std::vector<Piece> pieces_;
};

}  // namespace spokecity
