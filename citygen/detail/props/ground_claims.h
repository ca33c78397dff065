#pragma once

#include <array>
#include <limits>

#include "world/city.h"
#include "world/geometry/box_index.h"

namespace spokecity {

/// Four corners of a convex shape, counter-clockwise. A segment or a point repeats some.
using GroundQuad = std::array<Vec2, 4>;

inline GroundQuad quad_of_segment(const Vec2& a, const Vec2& b) {
  return {a, b, b, a};
}

/// The rectangle round a segment that has a length.
GroundQuad quad_along(const Vec2& a, const Vec2& b, double half_width);

Box2 bounds_of_quad(const GroundQuad& quad);

/// 0 where they overlap. The first has an area.
double gap_between(const GroundQuad& shape, const GroundQuad& other);

enum class ClaimKind : std::uint8_t {
  solid,  ///< From `bottom` to `top`.
  clear,  ///< Ground that traffic or people need. What is high enough may reach over it.
  road    ///< A segment of a centre line, beside which the road's widths say what may stand.
};

/// Room that is taken: all within `radius` of a shape.
struct GroundClaim {
  GroundQuad shape;
  double radius = 0;
  ClaimKind kind = ClaimKind::solid;
  float bottom = -std::numeric_limits<float>::infinity();
  float top = std::numeric_limits<float>::infinity();
  const Road* road = nullptr;  ///< Whose segment or deck it is.
  float swing = 0;  ///< How much further out than on a straight a bus reaches beside that segment.
};

/// Queries are thread-safe.
class GroundClaims {
 public:
  void add(const GroundClaim& claim);

  /// A segment of any length, in pieces short enough to index.
  void add_segment(const Vec2& a, const Vec2& b, GroundClaim claim);

  const std::vector<GroundClaim>& all() const { return claims_; }

  /// The numbers of those that may reach into the box.
  std::vector<std::size_t> near(const Box2& box) const { return index_.find(box); }

 private:
  std::vector<GroundClaim> claims_;
  BoxIndex index_{24};
};

}  // namespace spokecity
