#include "planner/trajectory/blended_path.h"

#include <algorithm>

namespace spokecity {
namespace {

struct Cruise {
  double speed = 0;
  double seconds = 0;
};

Cruise cruise_between(const Bend& from, const Bend& to, const MotionLimits& limits) {
  const double straight = straight_between(from, to);
  const auto left_at = [&](double speed) {
    return straight - distance_to_change(from.speed, speed, limits) -
           distance_to_change(speed, to.speed, limits);
  };
  double speed = limits.speed;
  if (left_at(speed) < 0) {
    double too_fast = speed;
    speed = std::max(from.speed, to.speed);
    for (int step = 0; step < 12 || (speed == 0 && step < 200); ++step) {
      const double trial = (speed + too_fast) / 2;
      (left_at(trial) < 0 ? too_fast : speed) = trial;
    }
  }
  return {speed, speed > 0 ? std::max(left_at(speed), 0.0) / speed : 0};
}

/// How many times longer than at its top speed the blend takes.
double slowing_of(const Bend& corner) {
  return corner.reach > 0 ? corner.top_speed / corner.speed : 1;
}

}  // namespace

void shape_blend(Bend& corner, const Vec3& before, const Vec3& after, const MotionLimits& limits) {
  corner.in = (corner.position - before).normalized();
  corner.out = (after - corner.position).normalized();
  corner.timing = s_curve_for(corner.top_speed * (corner.out - corner.in).norm(), limits);
  corner.reach = corner.top_speed * corner.timing.duration / 2;
}

double straight_between(const Bend& from, const Bend& to) {
  return (to.position - from.position).norm() - from.reach - to.reach;
}

bool choose_speeds(std::span<Bend> corners, const MotionLimits& limits) {
  const std::size_t last = corners.size() - 1;
  const auto most_beside = [&](std::size_t i, std::size_t other) {
    if (corners[other].speed >= corners[i].top_speed) return corners[i].top_speed;
    return speed_within(straight_between(corners[i], corners[other]), corners[other].speed, limits);
  };
  for (std::size_t i = last - 1; i > 0; --i) {
    corners[i].speed = std::min(corners[i].top_speed, most_beside(i, i + 1));
  }
  for (std::size_t i = 1; i < last; ++i) {
    corners[i].speed = std::min(corners[i].speed, most_beside(i, i - 1));
  }
  return corners[0].speed <= most_beside(0, 1) &&
         corners[last].speed <= most_beside(last, last - 1);
}

double flight_time(std::span<const Bend> corners, const MotionLimits& limits) {
  double time = 0;
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const Bend& from = corners[i - 1];
    const Cruise cruise = cruise_between(from, corners[i], limits);
    time += s_curve_for(cruise.speed - from.speed, limits).duration + cruise.seconds +
            s_curve_for(cruise.speed - corners[i].speed, limits).duration;
    if (i > 1) time += from.timing.duration * slowing_of(from);
  }
  return time;
}

std::vector<Manoeuvre> manoeuvres_between(const Bend& from, const Bend& to,
                                          const MotionLimits& limits) {
  const Vec3 along = (to.position - from.position).normalized();
  const Cruise cruise = cruise_between(from, to, limits);
  const Vec3 start = from.position + from.reach * along;
  const Vec3 end = to.position - to.reach * along;
  const double slowing = slowing_of(to);
  return {{start, from.speed * along, cruise.speed * along,
           s_curve_for(cruise.speed - from.speed, limits)},
          {start + distance_to_change(from.speed, cruise.speed, limits) * along,
           cruise.speed * along,
           cruise.speed * along,
           {cruise.seconds}},
          {end - distance_to_change(cruise.speed, to.speed, limits) * along, cruise.speed * along,
           to.speed * along, s_curve_for(cruise.speed - to.speed, limits)},
          {end,
           to.speed * along,
           to.speed * to.out,
           {to.timing.duration * slowing, to.timing.ramp * slowing}}};
}

}  // namespace spokecity
