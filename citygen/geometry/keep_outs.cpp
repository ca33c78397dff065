#include "citygen/geometry/keep_outs.h"

#include <algorithm>

namespace spokecity {
namespace {

/// The least of `direction . point` over a ring.
double least_along(const Ring& ring, const Vec2& direction) {
  double least = INFINITY;
  for (const Vec2& point : ring) least = std::min(least, direction.dot(point));
  return least;
}

/// Candidate separating axes, pointing from the ring towards the obstacle.
std::vector<Vec2> parting_directions(const Ring& convex, const Ring& obstacle, const Vec2& anchor) {
  std::vector<Vec2> directions;
  const auto add = [&](const Vec2& direction) {
    if (direction.squaredNorm() > 1e-8) directions.push_back(direction.normalized());
  };
  for_each_edge(obstacle, [&](const Vec2& a, const Vec2& b) { add(left_of(b - a)); });
  for_each_edge(convex, [&](const Vec2& a, const Vec2& b) { add(left_of(a - b)); });
  for (const Vec2& corner : obstacle) add(corner - anchor);
  return directions;
}

void cut_back(Ring& convex, const Ring& obstacle, double clearance, const Vec2& anchor) {
  constexpr double slack = 0.005;
  const std::vector<Vec2> directions = parting_directions(convex, obstacle, anchor);
  const auto limit_along = [&](const Vec2& way) { return least_along(obstacle, way) - clearance; };
  for (const Vec2& way : directions) {
    if (-least_along(convex, -way) <= limit_along(way) + slack) return;
  }
  Ring best;
  double best_area = 0;
  for (const Vec2& way : directions) {
    const double room = limit_along(way) - way.dot(anchor);
    if (room <= 0) continue;
    Ring kept = clip_left_of(convex, anchor + room * way, left_of(way));
    if (const double area = signed_area(kept); area > best_area + slack) {
      best_area = area;
      best = std::move(kept);
    }
  }
  convex = std::move(best);
}

}  // namespace

void KeepOuts::add_segment(const Vec2& a, const Vec2& b, double clearance) {
  for (const Box2& box : boxes_along(a, b, clearance)) {
    boxes_.add(box);
    obstacle_of_box_.push_back(obstacles_.size());
  }
  obstacles_.push_back({{{a, b}}, clearance});
}

void KeepOuts::add_line(const Polyline& line, double clearance) {
  for (std::size_t i = 1; i < line.size(); ++i) add_segment(line[i - 1], line[i], clearance);
}

void KeepOuts::add_edges(const Polygon& polygon, double clearance) {
  for_each_edge(polygon, [&](const Vec2& a, const Vec2& b) { add_segment(a, b, clearance); });
}

void KeepOuts::add_shape(Polygon shape, double clearance) {
  boxes_.add(grown(bounds_of(shape), clearance));
  obstacle_of_box_.push_back(obstacles_.size());
  obstacles_.push_back({std::move(shape), clearance});
}

bool KeepOuts::is_clear(const Vec2& center, double radius) const {
  return std::ranges::all_of(boxes_.find(grown(Box2(center), radius)), [&](std::size_t box) {
    const auto& [shape, clearance] = obstacles_[obstacle_of_box_[box]];
    const double distance = shape.outer.size() == 2
                                ? distance_to_segment(center, shape.outer[0], shape.outer[1])
                                : distance_to(shape, center);
    return distance > clearance + radius;
  });
}

bool KeepOuts::is_crossed(const Vec2& from, const Vec2& to) const {
  return std::ranges::any_of(boxes_.find(Box2(from).extend(to)), [&](std::size_t box) {
    const Vec2& a = obstacles_[obstacle_of_box_[box]].shape.outer.front();
    const Vec2& b = obstacles_[obstacle_of_box_[box]].shape.outer.back();
    return cross(b - a, from - a) * cross(b - a, to - a) < 0 &&
           cross(to - from, a - from) * cross(to - from, b - from) <= 0;
  });
}

Ring KeepOuts::carved(Ring convex, const Vec2& anchor) const {
  std::size_t previous = obstacles_.size();
  for (const std::size_t box : boxes_.find(bounds_of(convex))) {
    if (convex.empty()) break;
    if (obstacle_of_box_[box] == previous) continue;
    previous = obstacle_of_box_[box];
    cut_back(convex, obstacles_[previous].shape.outer, obstacles_[previous].clearance, anchor);
  }
  return convex;
}

}  // namespace spokecity
