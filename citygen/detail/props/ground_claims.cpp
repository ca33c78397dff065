#include "citygen/detail/props/ground_claims.h"

#include <algorithm>

namespace spokecity {
namespace {

/// Whether all of `other` is outside one edge of `shape`.
bool quad_edge_separates(const GroundQuad& shape, const GroundQuad& other) {
  for (std::size_t i = 0; i < 4; ++i) {
    const Vec2 edge = shape[(i + 1) % 4] - shape[i];
    const auto outside = [&](const Vec2& corner) { return cross(edge, corner - shape[i]) < 0; };
    if (std::ranges::all_of(other, outside)) return true;
  }
  return false;
}

}  // namespace

GroundQuad quad_along(const Vec2& a, const Vec2& b, double half_width) {
  const Vec2 left = half_width * left_of((b - a).normalized());
  return {a - left, b - left, b + left, a + left};
}

Box2 bounds_of_quad(const GroundQuad& quad) {
  return Box2(quad[0]).extend(quad[1]).extend(quad[2]).extend(quad[3]);
}

double gap_between(const GroundQuad& shape, const GroundQuad& other) {
  if (!quad_edge_separates(shape, other) && !quad_edge_separates(other, shape)) return 0;
  double gap = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t j = 0; j < 4; ++j) {
      gap = std::min({gap, distance_to_segment(shape[i], other[j], other[(j + 1) % 4]),
                      distance_to_segment(other[i], shape[j], shape[(j + 1) % 4])});
    }
  }
  return gap;
}

void GroundClaims::add(const GroundClaim& claim) {
  claims_.push_back(claim);
  index_.add(grown(bounds_of_quad(claim.shape), claim.radius));
}

void GroundClaims::add_segment(const Vec2& a, const Vec2& b, GroundClaim claim) {
  const int pieces = static_cast<int>((b - a).norm() / 40) + 1;
  for (int piece = 0; piece < pieces; ++piece) {
    claim.shape = quad_of_segment(a + (b - a) * piece / pieces, a + (b - a) * (piece + 1) / pieces);
    add(claim);
  }
}

}  // namespace spokecity
