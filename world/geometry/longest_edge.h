#pragma once

#include "world/geometry/polygon.h"

namespace spokecity {

/// The corner and direction of the longest edge, which a flat building's texture follows.
inline Station longest_edge_of(const Ring& ring) {
  Station edge{ring[0], {1, 0}};
  double longest = 0;
  for_each_edge(ring, [&](const Vec2& a, const Vec2& b) {
    const double length = (b - a).norm();
    if (length <= longest + 1e-6) return;
    longest = length;
    edge = {a, (b - a) / length};
  });
  return edge;
}

}  // namespace spokecity
