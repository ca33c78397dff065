#pragma once

#include "world/base/random.h"
#include "world/geometry/polygon.h"

// Work on convex counter-clockwise rings that is too frequent to hand to GEOS. An empty ring stands
// for nothing left.
namespace spokecity {

/// With every edge moved `distance` inwards.
Ring inset_ring(const Ring& convex, double distance);

/// With sharp tips cut off, and without corners that hardly turn or that crowd one another.
Ring blunted(const Ring& convex);

/// The widest upright box in the ring between two values of y; empty if there is none.
Box2 box_between(const Ring& convex, double low, double high);

/// Nearly the largest upright box in the ring.
Box2 largest_box_in(const Ring& convex);

/// The direction of the longest edge, of unit length.
Vec2 longest_edge_direction(const Ring& ring);

/// The stretch of an endless line that lies in the ring; empty if it is under a metre long.
Polyline chord_through(const Ring& convex, const Vec2& point, const Vec2& direction);

/// The point on a cut along `direction` that leaves `share` of the area on its left.
Vec2 balanced_cut(const Ring& convex, const Vec2& direction, double share);

/// Cut in two across the longest edge, again and again, until no piece is above `most_area`.
std::vector<Ring> split_evenly(const Ring& convex, double most_area, Random& random);

}  // namespace spokecity
