#include "planner/under/rim.h"

namespace spokecity {
namespace {

/// The part of the segment from the origin to `along` within `radius` of the edge from `p` to `q`.
Stretch stretch_beside_edge(const Vec2& along, const Vec2& p, const Vec2& q, double radius) {
  Stretch whole{1, 0};
  const auto include = [&](const Stretch& part) {
    if (!part.empty()) whole = {std::min(whole.from, part.from), std::max(whole.to, part.to)};
  };
  const double squared = along.squaredNorm();
  for (const Vec2* end : {&p, &q}) {
    const double room = radius * radius * squared - std::pow(cross(along, *end), 2);
    if (room < 0) continue;
    const double middle = along.dot(*end);
    include({std::max(0.0, (middle - std::sqrt(room)) / squared),
             std::min(1.0, (middle + std::sqrt(room)) / squared)});
  }
  if (p == q) return whole;
  const Vec2 axis = (q - p).normalized();
  Stretch side;
  side.keep_within(-axis.dot(p), axis.dot(along), 0, (q - p).norm());
  side.keep_within(-cross(axis, p), cross(axis, along), -radius, radius);
  include(side);
  return whole;
}

void add_rim_vertices(const Ring& ring, double radius, std::vector<RimVertex>& vertices) {
  constexpr double most_bulge = 0.03;
  const double widest_step = std::min(2 * std::acos(radius / (radius + most_bulge)), 0.51 * pi);
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Vec2 in = ring[i] - ring[(i + ring.size() - 1) % ring.size()];
    const Vec2 out = ring[(i + 1) % ring.size()] - ring[i];
    const double turn = std::atan2(cross(in, out), in.dot(out));
    if (turn <= 1e-9) continue;
    const double first = rotation_of(in) - pi / 2;
    const int count = static_cast<int>(std::ceil(turn / widest_step));
    const double step = turn / count;
    for (int k = 0; k < count; ++k) {
      const double before = first + k * step;
      vertices.push_back(
          {ring[i] + radius / std::cos(step / 2) * rotation_vector(before + step / 2), ring[i],
           rotation_vector(before), rotation_vector(before + step)});
    }
  }
}

}  // namespace

bool RimVertex::is_tangent_from(const Vec2& from, double clearance) const {
  const Vec2 offset = from - corner;
  const bool faces_before = normal_before.dot(offset) >= clearance - 1e-9;
  const bool faces_after = normal_after.dot(offset) >= clearance - 1e-9;
  if (faces_before || faces_after) return faces_before != faces_after;
  // A point between the arc and the polygon faces no side, and leaves by the vertex.
  return cross(normal_before, offset) >= 0 && cross(offset, normal_after) >= 0;
}

std::vector<RimVertex> rim_vertices_of(const Polygon& footprint, double clearance) {
  std::vector<RimVertex> vertices;
  add_rim_vertices(footprint.outer, clearance + rim_margin, vertices);
  for (const Ring& hole : footprint.holes) add_rim_vertices(hole, clearance + rim_margin, vertices);
  return vertices;
}

std::vector<Stretch> stretches_inside_rim(const Polygon& footprint, double clearance, const Vec2& a,
                                          const Vec2& b) {
  const double radius = clearance + rim_margin;
  if ((b - a).squaredNorm() < 1e-18) {
    return distance_to(footprint, a) <= radius ? std::vector<Stretch>(1) : std::vector<Stretch>();
  }
  std::vector<Stretch> parts;
  for_each_edge(footprint, [&](const Vec2& p, const Vec2& q) {
    const Stretch part = stretch_beside_edge(b - a, p - a, q - a, radius);
    if (!part.empty()) parts.push_back(part);
  });
  std::ranges::sort(parts, {}, &Stretch::from);

  std::vector<Stretch> stretches;
  double reached = 0;
  const auto add = [&](const Stretch& part) {
    if (stretches.empty() || part.from > stretches.back().to) stretches.push_back(part);
    reached = stretches.back().to = std::max(stretches.back().to, part.to);
  };
  // Far from every edge, a piece is wholly inside the footprint or wholly outside.
  const auto add_if_inside = [&](double to) {
    if (to > reached && contains(footprint, a + (reached + to) / 2 * (b - a))) add({reached, to});
  };
  for (const Stretch& part : parts) {
    add_if_inside(part.from);
    add(part);
  }
  add_if_inside(1);
  return stretches;
}

}  // namespace spokecity
