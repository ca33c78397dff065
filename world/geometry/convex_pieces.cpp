#include "world/geometry/convex_pieces.h"

#include <algorithm>
#include <map>

#include "world/geometry/triangulation.h"

namespace spokecity {
namespace {

using DirectedEdge = std::array<double, 4>;

DirectedEdge directed_edge(const Vec2& from, const Vec2& to) {
  return {from.x(), from.y(), to.x(), to.y()};
}

/// The ring turned so that the edge which ends at `to` is the closing one.
Ring opened_at(Ring ring, const Vec2& to) {
  std::ranges::rotate(ring, std::ranges::find(ring, to));
  return ring;
}

}  // namespace

// Hertel and Mehlhorn's method: triangulate, then drop each diagonal that convexity does not need.
std::vector<Ring> convex_pieces_of(const Polygon& polygon) {
  if (polygon.holes.empty() && is_convex(polygon.outer)) return {oriented(polygon).outer};

  std::vector<Ring> pieces;
  std::map<DirectedEdge, std::size_t> owner;
  const auto claim = [&](const Ring& ring, std::size_t piece) {
    for_each_edge(ring, [&](const Vec2& a, const Vec2& b) { owner[directed_edge(a, b)] = piece; });
  };
  std::vector<std::pair<Vec2, Vec2>> diagonals;
  for (const Triangle2& triangle : triangles_of(polygon)) {
    const Ring& ring = pieces.emplace_back(triangle.begin(), triangle.end());
    for_each_edge(ring, [&](const Vec2& a, const Vec2& b) {
      if (owner.contains(directed_edge(b, a))) diagonals.emplace_back(a, b);
    });
    claim(ring, pieces.size() - 1);
  }
  std::ranges::stable_sort(diagonals, std::greater(), [](const auto& diagonal) {
    return (diagonal.first - diagonal.second).squaredNorm();
  });

  for (const auto& [a, b] : diagonals) {
    const std::size_t left = owner.at(directed_edge(a, b));
    const std::size_t right = owner.at(directed_edge(b, a));
    if (left == right) continue;
    Ring joined = opened_at(pieces[left], b);
    const Ring other = opened_at(pieces[right], a);
    joined.insert(joined.end(), other.begin() + 1, other.end() - 1);
    if (!is_convex(joined)) continue;
    claim(other, left);
    pieces[left] = std::move(joined);
    pieces[right].clear();
  }
  std::erase_if(pieces, [](const Ring& piece) { return piece.empty(); });
  return pieces;
}

}  // namespace spokecity
