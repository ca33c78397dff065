#include "world/geometry/polygon.h"

#include <algorithm>
#include <limits>

namespace spokecity {

Ring corners_of(const Rectangle& rectangle) {
  const Vec2 axis = rotation_vector(rectangle.rotation);
  const Vec2 along = axis * (rectangle.width / 2);
  const Vec2 across = left_of(axis) * (rectangle.depth / 2);
  const Vec2& center = rectangle.center;
  return {center - along - across, center + along - across, center + along + across,
          center - along + across};
}

Ring corners_of(const Box2& box) {
  return {box.min(), {box.max().x(), box.min().y()}, box.max(), {box.min().x(), box.max().y()}};
}

Polygon oriented(Polygon polygon) {
  if (signed_area(polygon.outer) < 0) std::ranges::reverse(polygon.outer);
  for (Ring& hole : polygon.holes) {
    if (signed_area(hole) > 0) std::ranges::reverse(hole);
  }
  return polygon;
}

Polygon outline_of(const Footprint& footprint) {
  if (const auto* rectangle = std::get_if<Rectangle>(&footprint)) return {corners_of(*rectangle)};
  return oriented(std::get<Polygon>(footprint));
}

double signed_area(const Ring& ring) {
  double twice = 0;
  for_each_edge(ring,
                [&](const Vec2& a, const Vec2& b) { twice += cross(a - ring[0], b - ring[0]); });
  return twice / 2;
}

double area_of(const Polygon& polygon) {
  double area = std::abs(signed_area(polygon.outer));
  for (const Ring& hole : polygon.holes) area -= std::abs(signed_area(hole));
  return area;
}

double total_area_of(const Polygons& shapes) {
  double area = 0;
  for (const Polygon& shape : shapes) area += area_of(shape);
  return area;
}

Vec2 centroid_of(const Ring& ring) {
  const double area = signed_area(ring);
  if (area == 0) return bounds_of(ring).center();
  Vec2 moment(0, 0);
  for_each_edge(ring, [&](const Vec2& a, const Vec2& b) {
    moment += (a + b - 2 * ring[0]) * cross(a - ring[0], b - ring[0]);
  });
  return ring[0] + moment / (6 * area);
}

bool is_convex(const Ring& ring) {
  const double side = signed_area(ring) < 0 ? -1 : 1;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Vec2& corner = ring[(i + 1) % ring.size()];
    if (side * cross(corner - ring[i], ring[(i + 2) % ring.size()] - corner) < -1e-9) return false;
  }
  return true;
}

bool contains(const Ring& ring, const Vec2& point) {
  bool inside = false;
  for_each_edge(ring, [&](const Vec2& a, const Vec2& b) {
    if (crosses_ray_east(a, b, point)) inside = !inside;
  });
  return inside;
}

bool contains(const Polygon& polygon, const Vec2& point) {
  return contains(polygon.outer, point) &&
         std::ranges::none_of(polygon.holes,
                              [&](const Ring& hole) { return contains(hole, point); });
}

double distance_to(const Polygon& polygon, const Vec2& point) {
  if (contains(polygon, point)) return 0;
  double least = std::numeric_limits<double>::infinity();
  for_each_edge(polygon, [&](const Vec2& a, const Vec2& b) {
    least = std::min(least, distance_to_segment(point, a, b));
  });
  return least;
}

Ring clip_left_of(const Ring& convex, const Vec2& point, const Vec2& direction) {
  Ring kept;
  for_each_edge(convex, [&](const Vec2& a, const Vec2& b) {
    const double side_a = cross(direction, a - point);
    const double side_b = cross(direction, b - point);
    if (side_a >= 0) kept.push_back(a);
    if (side_a * side_b < 0) kept.emplace_back(a + (b - a) * (side_a / (side_a - side_b)));
  });
  if (kept.size() < 3) kept.clear();
  return kept;
}

}  // namespace spokecity
