// GEOS 3.11's constrained triangulation throws on many valid polygons with holes, so this is ours.
// It wraps one Delaunay triangle at a time onto a front of edges, which takes quadratic time but
// needs no special case for holes, straight corners or rings that touch.

#include "world/geometry/triangulation.h"

#include <algorithm>
#include <stdexcept>

#include "world/geometry/geos_geometry.h"

namespace spokecity {
namespace {

/// Exactly: 1 if `c` is left of the line from `a` to `b`, -1 if right, and 0 if on it.
int side_of(const Vec2& a, const Vec2& b, const Vec2& c) {
  const double left = (b.x() - a.x()) * (c.y() - a.y());
  const double right = (b.y() - a.y()) * (c.x() - a.x());
  if (std::abs(left - right) > 1e-14 * (std::abs(left) + std::abs(right))) {
    return left > right ? 1 : -1;
  }
  if (c == a || c == b) return 0;
  return GEOSOrientationIndex_r(geos::context(), a.x(), a.y(), b.x(), b.y(), c.x(), c.y());
}

/// What is left to triangulate lies to its left.
struct FrontEdge {
  Vec2 from;
  Vec2 to;

  bool operator==(const FrontEdge&) const = default;
};

bool crosses_properly(const FrontEdge& edge, const Vec2& a, const Vec2& b) {
  return side_of(a, b, edge.from) * side_of(a, b, edge.to) < 0 &&
         side_of(edge.from, edge.to, a) * side_of(edge.from, edge.to, b) < 0;
}

bool is_clear_of(const std::vector<FrontEdge>& front, const Vec2& a, const Vec2& b, const Vec2& c) {
  const Box2 box = Box2(a).extend(b).extend(c);
  return std::ranges::none_of(front, [&](const FrontEdge& edge) {
    if (!box.intersects(Box2(edge.from).extend(edge.to))) return false;
    const Vec2& p = edge.from;
    const bool inside = p != a && p != b && p != c && side_of(a, b, p) > 0 &&
                        side_of(b, c, p) >= 0 && side_of(c, a, p) >= 0;
    return inside || crosses_properly(edge, b, c) || crosses_properly(edge, c, a);
  });
}

/// The corner that sees the edge under the widest angle, of those that make a clear triangle.
Vec2 apex_for(const FrontEdge& edge, const std::vector<FrontEdge>& front) {
  const auto& [a, b] = edge;
  std::vector<std::pair<double, std::size_t>> candidates;
  candidates.reserve(front.size());
  for (std::size_t i = 0; i < front.size(); ++i) {
    const Vec2& c = front[i].from;
    if (side_of(a, b, c) <= 0) continue;
    candidates.emplace_back((a - c).dot(b - c) / std::max(cross(b - a, c - a), 1e-30), i);
  }
  std::ranges::make_heap(candidates, std::greater());
  for (; !candidates.empty(); candidates.pop_back()) {
    std::ranges::pop_heap(candidates, std::greater());
    const Vec2& c = front[candidates.back().second].from;
    if (is_clear_of(front, a, b, c)) return c;
  }
  throw std::runtime_error("cannot triangulate a polygon that is not valid");
}

/// Where a hole's corner touches the middle of another ring's edge, that edge is cut in two.
void split_touched_edges(std::vector<FrontEdge>& front) {
  for (std::size_t i = 0; i < front.size(); ++i) {
    for (std::size_t j = 0; j < front.size(); ++j) {
      const FrontEdge edge = front[i];
      const Vec2 point = front[j].from;
      if ((edge.from - point).dot(edge.to - point) >= 0) continue;
      if (side_of(edge.from, edge.to, point) != 0) continue;
      front[i].to = point;
      front.push_back({point, edge.to});
    }
  }
}

}  // namespace

std::vector<Triangle2> triangles_of(const Polygon& polygon) {
  std::vector<FrontEdge> front;
  for_each_edge(oriented(polygon), [&](const Vec2& a, const Vec2& b) {
    if (a != b) front.push_back({a, b});
  });
  if (!polygon.holes.empty()) split_touched_edges(front);

  std::vector<Triangle2> triangles;
  while (!front.empty()) {
    const FrontEdge edge = front.back();
    front.pop_back();
    const Vec2 apex = apex_for(edge, front);
    triangles.push_back({edge.from, edge.to, apex});
    for (const FrontEdge& side : {FrontEdge{edge.to, apex}, FrontEdge{apex, edge.from}}) {
      const auto closed = std::ranges::find(front, side);
      if (closed != front.end()) {
        front.erase(closed);
      } else {
        front.push_back({side.to, side.from});
      }
    }
  }
  return triangles;
}

}  // namespace spokecity
