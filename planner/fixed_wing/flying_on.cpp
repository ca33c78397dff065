#include "planner/fixed_wing/flying_on.h"

#include <set>

namespace spokecity {

std::optional<LoiterCircle> loiter_circle_from(const Waypoint& pose, const Motions& motions) {
  const double radius = motions.airspace().rules().turn_radius;
  for (const double side : {-1.0, 1.0}) {
    const CurvePiece circle{2 * pi * radius, side / radius};
    if (!motions.is_clear(AirplaneCurve{pose, {circle}, circle.length})) continue;
    const Vec2 inwards = side * radius * left_of(rotation_vector(pose.rotation));
    return LoiterCircle{pose.position + at_height(inwards, 0), radius, side < 0};
  }
  return std::nullopt;
}

Route loiter_poses_at(const Waypoint& stop, const Motions& motions) {
  const bool any_way = std::isnan(stop.rotation);
  Route poses;
  for (int degree = 0; degree < (any_way ? 360 : 1); ++degree) {
    const Waypoint pose{stop.position, any_way ? wrap_angle(radians(degree)) : stop.rotation};
    if (loiter_circle_from(pose, motions)) poses.push_back(pose);
  }
  return poses;
}

bool can_fly_on(const Waypoint& pose, const Motions& motions) {
  if (loiter_circle_from(pose, motions)) return true;
  constexpr int steps_per_circle = 24;
  constexpr std::size_t most_states = 4000;
  const AirplaneLimits& limits = motions.limits();
  const double radius = 1.001 * limits.turn_radius;
  const double run = 2 * pi * radius / steps_per_circle;
  const Vec3 cell_size(run / 3, run / 3,
                       run * std::min(limits.climb_slope, limits.descent_slope) / 2);
  std::set<std::array<long, 4>> seen;
  // Depth first, and the steps that are added last are tried first.
  std::vector<std::pair<Waypoint, int>> open{{pose, 0}};
  while (!open.empty() && seen.size() < most_states) {
    const auto [from, steps] = open.back();
    open.pop_back();
    if (steps == 2 * steps_per_circle || loiter_circle_from(from, motions)) return true;
    for (const double slope : {-limits.descent_slope, 0.0, limits.climb_slope}) {
      for (const double side : {1.0, -1.0, 0.5, -0.5, 0.0}) {
        const Waypoint to = advanced(from, {run, side / radius}, run, 0.995 * slope);
        const Vec3 cell = (to.position - pose.position).cwiseQuotient(cell_size);
        const std::array key{
            std::lround(cell.x()), std::lround(cell.y()), std::lround(cell.z()),
            std::lround(wrap_angle(to.rotation - pose.rotation) * steps_per_circle / pi)};
        if (seen.contains(key) || !motions.is_clear(from, to)) continue;
        seen.insert(key);
        open.emplace_back(to, steps + 1);
      }
    }
  }
  return false;
}

}  // namespace spokecity
