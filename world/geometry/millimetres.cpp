#include "world/geometry/millimetres.h"

#include <algorithm>

namespace spokecity {

Polyline rounded_points(Polyline points) {
  for (Vec2& point : points) point = to_millimetre(point);
  points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

Polygon rounded_polygon(Polygon polygon) {
  const auto round_ring = [](Ring& ring) {
    ring = rounded_points(std::move(ring));
    if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
  };
  round_ring(polygon.outer);
  std::ranges::for_each(polygon.holes, round_ring);
  return polygon;
}

}  // namespace spokecity
