#include "planner/fixed_wing/seed_poses.h"

#include <algorithm>

namespace spokecity {
namespace {

/// The least heights at or above the route's that the aircraft's slopes can join.
std::vector<double> flyable_heights(const Route& route, const AirplaneLimits& limits) {
  std::vector<double> heights(route.size());
  const auto run_to = [&](std::size_t i) {
    return plan_of(route[i].position - route[i - 1].position).norm();
  };
  heights[0] = route[0].position.z();
  for (std::size_t i = 1; i < route.size(); ++i) {
    heights[i] =
        std::max(route[i].position.z(), heights[i - 1] - 0.98 * limits.descent_slope * run_to(i));
  }
  for (std::size_t i = route.size() - 1; i > 0; --i) {
    heights[i - 1] = std::max(heights[i - 1], heights[i] - 0.98 * limits.climb_slope * run_to(i));
  }
  return heights;
}

}  // namespace

Route poses_along(const Route& straight, const Motions& motions, std::size_t most) {
  const double radius = motions.limits().turn_radius;
  const std::vector<double> heights = flyable_heights(straight, motions.limits());
  const auto place = [&](std::size_t i) { return plan_of(straight[i].position); };
  constexpr double poses_per_bend = 8;
  double straight_length = 0;
  for (std::size_t i = 1; i < straight.size(); ++i)
    straight_length += (place(i) - place(i - 1)).norm();
  const double bend_size = straight.size() * poses_per_bend <= most
                               ? radius / 10
                               : std::max(radius / 10, straight_length * poses_per_bend / most);
  Route poses;
  const auto add = [&](const Vec2& where, double up, const Vec2& direction) {
    const Vec3 point = at_height(where, std::min(up, motions.airspace().band_at(where).high - 0.2));
    if (motions.airspace().is_clear(point, point)) poses.push_back({point, rotation_of(direction)});
  };
  // A multirotor rounds a corner in many short steps, which are one bend here.
  for (std::size_t first = 1, last = 1; first + 1 < straight.size(); first = ++last) {
    while (last + 2 < straight.size() && (place(last + 1) - place(first)).norm() < bend_size)
      ++last;
    const std::size_t middle = (first + last) / 2;
    const Vec2 in = (place(first) - place(first - 1)).normalized();
    const Vec2 out = (place(last + 1) - place(last)).normalized();
    const Vec2 outwards = (in - out).normalized();
    const double up = straight[middle].position.z() + 0.2;
    const double flyable = heights[middle] + 0.5;
    // The shortest curve round a corner touches it halfway through its turn.
    for (const double wider : {0.3, radius / 40, radius / 8}) {
      add(place(middle) + wider * outwards, up + wider / 4, in + out);
      if (flyable > up + 1) add(place(middle) + wider * outwards, flyable, in + out);
    }
    add(place(middle) + outwards, flyable + radius / 10, in + out);
    if (in.dot(out) > 0.99) continue;
    add(place(first) + outwards, flyable, in);
    add(place(last) + outwards, flyable, out);
  }
  return poses;
}

}  // namespace spokecity
