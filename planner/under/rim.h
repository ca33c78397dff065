#pragma once

#include <vector>

#include "world/geometry/polygon.h"
#include "world/geometry/stretch.h"

// A footprint's rim: the line, seen from above, that keeps the clearance from it.
namespace spokecity {

/// Points on a rim are this many metres further out than they need be, so that rounding leaves them
/// clear.
inline constexpr double rim_margin = 1e-3;

/// A vertex of the polygon that is drawn round the arc at a convex corner, within 3 cm of it.
struct RimVertex {
  Vec2 place;
  Vec2 corner;
  Vec2 normal_before;  ///< Outward, of the two sides that meet here.
  Vec2 normal_after;

  /// Whether a line from `from` that passes the corner has to come by here.
  bool is_tangent_from(const Vec2& from, double clearance) const;
};

/// Of an oriented footprint.
std::vector<RimVertex> rim_vertices_of(const Polygon& footprint, double clearance);

/// The stretches of a segment that are inside the rim, in order.
std::vector<Stretch> stretches_inside_rim(const Polygon& footprint, double clearance, const Vec2& a,
                                          const Vec2& b);

}  // namespace spokecity
