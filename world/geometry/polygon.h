#pragma once

#include <variant>
#include <vector>

#include "world/geometry/polyline.h"

namespace spokecity {

/// A closed line whose first point is not repeated at its end.
using Ring = std::vector<Vec2>;

/// Rings may run either way, unless a function says that it wants them `oriented`.
struct Polygon {
  Ring outer;
  std::vector<Ring> holes;

  bool operator==(const Polygon&) const = default;
};

using Polygons = std::vector<Polygon>;

struct Rectangle {
  Vec2 center{0, 0};
  double width = 0;  ///< Along `rotation`.
  double depth = 0;
  double rotation = 0;

  bool operator==(const Rectangle&) const = default;
};

/// A shape on the ground, in either of the two ways that a city file gives one.
using Footprint = std::variant<Rectangle, Polygon>;

/// Counter-clockwise, from the corner at (-width / 2, -depth / 2).
Ring corners_of(const Rectangle& rectangle);
Ring corners_of(const Box2& box);

/// A ring as a line that returns to its start.
inline Polyline closed_line(Ring ring) {
  ring.push_back(Vec2(ring.front()));
  return ring;
}

/// The outer ring counter-clockwise and holes clockwise, so that the inside is left of every edge.
Polygon oriented(Polygon polygon);

/// The footprint as an oriented polygon.
Polygon outline_of(const Footprint& footprint);

/// Positive for a counter-clockwise ring.
double signed_area(const Ring& ring);
double area_of(const Polygon& polygon);
double total_area_of(const Polygons& shapes);
Vec2 centroid_of(const Ring& ring);
bool is_convex(const Ring& ring);
inline Box2 bounds_of(const Polygon& polygon) {
  return bounds_of(polygon.outer);
}

/// Whether an edge crosses the ray that runs east from `point`. An odd number do from inside.
inline bool crosses_ray_east(const Vec2& a, const Vec2& b, const Vec2& point) {
  if ((a.y() > point.y()) == (b.y() > point.y())) return false;
  return (cross(b - a, point - a) > 0) == (b.y() > a.y());
}

/// A point on the boundary may count as either side.
bool contains(const Ring& ring, const Vec2& point);
bool contains(const Polygon& polygon, const Vec2& point);

/// 0 inside.
double distance_to(const Polygon& polygon, const Vec2& point);

/// The part of a convex ring to the left of the line through `point` along `direction`.
Ring clip_left_of(const Ring& convex, const Vec2& point, const Vec2& direction);

/// Calls `visit(a, b)` for each edge.
template <typename Visit>
void for_each_edge(const Ring& ring, Visit&& visit) {
  for (std::size_t i = 0; i < ring.size(); ++i) {
    visit(ring[i], ring[i + 1 == ring.size() ? 0 : i + 1]);
  }
}

template <typename Visit>
void for_each_edge(const Polygon& polygon, Visit&& visit) {
  for_each_edge(polygon.outer, visit);
  for (const Ring& hole : polygon.holes) for_each_edge(hole, visit);
}

}  // namespace spokecity
