#include "citygen/blocks/park_paths.h"

#include <algorithm>

#include "citygen/geometry/slope.h"
#include "citygen/streets/road_classes.h"
#include "world/base/random.h"
#include "world/geometry/millimetres.h"

namespace spokecity {
namespace {

bool is_walkable(const Vec2& point, const Site& site) {
  return site.is_free(point, 3.5) &&
         broad_gradient(site.terrain, point).norm() < steepest_used_ground;
}

/// A wavy loop about `middle`, some way out towards the streets; empty where there is no room.
Ring park_loop(const Vec2& middle, const Site& site, Random& random) {
  constexpr int count = 48;
  std::array<double, count> room{};
  const auto way = [](int i) { return rotation_vector(2 * pi * i / count); };
  for (int i = 0; i < count; ++i) {
    while (room[i] < 400 && is_walkable(middle + (room[i] + 4) * way(i), site)) room[i] += 4;
  }
  if (std::ranges::min(room) < 48) return {};
  const double phase = random.uniform(0, 2 * pi);
  Ring loop;
  loop.reserve(count);
  for (int i = 0; i < count; ++i) {
    double mean = 0;
    for (int near = -4; near <= 4; ++near) mean += room[(i + near + count) % count] / 9;
    const double share = 0.58 + 0.08 * std::sin(phase + 6 * pi * i / count);
    loop.emplace_back(middle + std::min(share * mean, 0.9 * room[i]) * way(i));
  }
  return loop;
}

/// From a street's centre line straight over its pavement, then winding to `goal`. Empty if it
/// would meet anything.
Polyline winding_path(const Station& gate, double half_span, const Vec2& goal, const Site& site,
                      Random& random) {
  const Vec2 start = gate.point + (half_span + 4.5) * left_of(gate.direction);
  const Vec2 span = goal - start;
  if (span.norm() < 8 || cross(gate.direction, span.normalized()) < 0.4) return {};
  if (!site.is_open(gate.point + half_span * left_of(gate.direction), 2)) return {};
  const int steps = static_cast<int>(span.norm() / 5) + 1;
  double sway = random.uniform(0.06, 0.12);
  if (!random.chance(0.5)) sway = -sway;
  Polyline path{gate.point};
  for (int step = 0; step <= steps; ++step) {
    const double t = static_cast<double>(step) / steps;
    path.emplace_back(start + t * span +
                      sway * std::sin(2 * pi * t) * std::sin(pi * t) * left_of(span));
    if (!is_walkable(path.back(), site)) return {};
  }
  return path;
}

}  // namespace

std::vector<Road> lay_park_paths(const Block& block, const Vec2& middle, const Site& site,
                                 Random& random) {
  const Ring loop = park_loop(middle, site, random);
  std::vector<Road> paths;
  std::vector<Vec2> bearings;
  for (const BlockSide& side : block.sides) {
    if (side.clear_to - side.clear_from < 24) continue;
    const Station gate = station_at(side.points, (side.clear_from + side.clear_to) / 2);
    const Vec2 bearing = (gate.point - middle).normalized();
    const auto is_beside = [&](const Vec2& other) { return other.dot(bearing) > 0.6; };
    if (std::ranges::any_of(bearings, is_beside)) continue;
    const auto distance = [&](const Vec2& point) { return (point - gate.point).norm(); };
    const Vec2 goal = loop.empty() ? middle : std::ranges::min(loop, {}, distance);
    const Polyline path = winding_path(gate, half_span_of(*side.road), goal, site, random);
    if (path.empty()) continue;
    paths.push_back(road_of_class(RoadClass::path, rounded_points(path)));
    bearings.push_back(bearing);
  }
  if (loop.empty() && paths.size() < 2) return {};
  if (!loop.empty() && !paths.empty()) {
    paths.push_back(road_of_class(RoadClass::path, rounded_points(closed_line(loop))));
  }
  return paths;
}

}  // namespace spokecity
