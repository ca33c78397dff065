#include "citygen/geometry/convex_rings.h"

#include <algorithm>

#include "citygen/geometry/ground_frame.h"

namespace spokecity {
namespace {

/// The least and greatest x of the ring at `y`; least > greatest if the ring does not span `y`.
std::pair<double, double> chord_at(const Ring& convex, double y) {
  std::pair<double, double> chord{INFINITY, -INFINITY};
  for_each_edge(convex, [&](const Vec2& a, const Vec2& b) {
    if ((a.y() > y) == (b.y() > y)) return;
    const double x = a.x() + (b.x() - a.x()) * (y - a.y()) / (b.y() - a.y());
    chord = {std::min(chord.first, x), std::max(chord.second, x)};
  });
  return chord;
}

Ring without_idle_corners(Ring ring) {
  for (std::size_t i = 0; i < ring.size() && ring.size() >= 3;) {
    const Vec2& before = ring[(i + ring.size() - 1) % ring.size()];
    const Vec2& after = ring[(i + 1) % ring.size()];
    if (distance_to_segment(ring[i], before, after) < 0.35) {
      ring.erase(ring.begin() + static_cast<std::ptrdiff_t>(i));
    } else {
      ++i;
    }
  }
  if (ring.size() < 3) ring.clear();
  return ring;
}

}  // namespace

Ring inset_ring(const Ring& convex, double distance) {
  Ring inner = convex;
  for_each_edge(convex, [&](const Vec2& a, const Vec2& b) {
    if ((b - a).norm() < 1e-3) return;
    inner = clip_left_of(inner, a + distance * left_of((b - a).normalized()), b - a);
  });
  return inner;
}

Ring blunted(const Ring& convex) {
  constexpr double narrowest_face = 3.5;
  const Ring ring = without_idle_corners(convex);
  Ring blunt = ring;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Vec2 back = (ring[(i + ring.size() - 1) % ring.size()] - ring[i]).normalized();
    const Vec2 onward = (ring[(i + 1) % ring.size()] - ring[i]).normalized();
    const double angle = std::acos(std::clamp(back.dot(onward), -1.0, 1.0));
    if (angle > radians(40)) continue;
    const Vec2 inward = (back + onward).normalized();
    const double depth = narrowest_face / 2 / std::tan(angle / 2);
    blunt = clip_left_of(blunt, ring[i] + depth * inward, -left_of(inward));
  }
  return without_idle_corners(blunt);
}

Box2 box_between(const Ring& convex, double low, double high) {
  const auto near = chord_at(convex, low);
  const auto far = chord_at(convex, high);
  const Box2 box(Vec2(std::max(near.first, far.first), low),
                 Vec2(std::min(near.second, far.second), high));
  return box.isEmpty() ? Box2() : box;
}

Box2 largest_box_in(const Ring& convex) {
  constexpr int steps = 12;
  // Rounding tilts an edge that is meant to be level by a millimetre or two.
  constexpr double tilt = 0.02;
  if (convex.empty()) return {};
  const Box2 bounds = grown(bounds_of(convex), -tilt);
  const auto level = [&](int step) { return bounds.min().y() + bounds.sizes().y() * step / steps; };
  Box2 best;
  for (int low = 0; low < steps / 2; ++low) {
    for (int high = steps; high >= steps / 2; --high) {
      const Box2 box = box_between(convex, level(low), level(high));
      if (!box.isEmpty() && (best.isEmpty() || box.volume() > best.volume())) best = box;
    }
  }
  return best;
}

Vec2 longest_edge_direction(const Ring& ring) {
  Vec2 longest(0, 0);
  for_each_edge(ring, [&](const Vec2& a, const Vec2& b) {
    if ((b - a).norm() > longest.norm() + 0.01) longest = b - a;
  });
  return longest.normalized();
}

Polyline chord_through(const Ring& convex, const Vec2& point, const Vec2& direction) {
  const auto [from, to] = chord_at(GroundFrame{point, direction}.to_local(convex), 0);
  if (to - from < 1) return {};
  return {point + from * direction, point + to * direction};
}

Vec2 balanced_cut(const Ring& convex, const Vec2& direction, double share) {
  const Vec2 across = left_of(direction);
  const double wanted = share * signed_area(convex);
  double high = bounds_of(convex).diagonal().norm();
  double low = -high;
  while (high - low > 0.2) {
    const double middle = (low + high) / 2;
    const double area = signed_area(clip_left_of(convex, convex[0] + middle * across, direction));
    (area > wanted ? low : high) = middle;
  }
  return convex[0] + low * across;
}

std::vector<Ring> split_evenly(const Ring& convex, double most_area, Random& random) {
  std::vector<Ring> pieces;
  std::vector<Ring> open{convex};
  while (!open.empty()) {
    Ring ring = std::move(open.back());
    open.pop_back();
    if (signed_area(ring) <= most_area) {
      if (!ring.empty()) pieces.push_back(std::move(ring));
      continue;
    }
    const Vec2 direction = left_of(longest_edge_direction(ring));
    const Vec2 point = balanced_cut(ring, direction, random.uniform(0.38, 0.62));
    open.push_back(clip_left_of(ring, point, direction));
    open.push_back(clip_left_of(ring, point, -direction));
  }
  return pieces;
}

}  // namespace spokecity
