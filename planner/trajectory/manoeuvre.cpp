#include "planner/trajectory/manoeuvre.h"

#include <algorithm>

namespace spokecity {

SCurve s_curve_for(double change, const MotionLimits& limits) {
  const double ramp = limits.acceleration / limits.jerk;
  if (change >= limits.acceleration * ramp) return {change / limits.acceleration + ramp, ramp};
  const double short_ramp = std::sqrt(change / limits.jerk);
  return {2 * short_ramp, short_ramp};
}

double distance_to_change(double from, double to, const MotionLimits& limits) {
  return (from + to) / 2 * s_curve_for(std::abs(to - from), limits).duration;
}

double speed_within(double distance, double speed, const MotionLimits& limits) {
  if (distance <= 0) return speed;
  const double ramps_gain = limits.acceleration * limits.acceleration / limits.jerk;
  if (distance >= distance_to_change(speed, speed + ramps_gain, limits)) {
    const double half = speed - ramps_gain / 2;
    return std::sqrt(half * half + 2 * limits.acceleration * distance) - ramps_gain / 2;
  }
  // The ramp r solves jerk r^3 + 2 speed r = distance. This form of the root does not cancel.
  const double p = 2 * speed / (3 * limits.jerk);
  const double q = distance / (2 * limits.jerk);
  const double root = std::cbrt(q + std::sqrt(q * q + p * p * p));
  const double ramp = 2 * q / (root * root + p + p * p / (root * root));
  return speed + limits.jerk * ramp * ramp;
}

Vec3 Manoeuvre::peak_acceleration() const {
  return timing.ramp > 0 ? Vec3((to - from) / (timing.duration - timing.ramp)) : Vec3(0, 0, 0);
}

MotionState Manoeuvre::at(double time) const {
  const auto [duration, ramp] = timing;
  time = std::clamp(time, 0.0, duration);
  if (ramp == 0) return {start + from * time, from};
  const Vec3 peak = peak_acceleration();
  if (const double left = duration - time; left < ramp) {
    const double share = left / ramp;
    return {start + (from + to) * (duration / 2) - to * left + peak * (share * left * left / 6),
            to - peak * (share * left / 2), peak * share};
  }
  if (time < ramp) {
    const double share = time / ramp;
    return {start + from * time + peak * (share * time * time / 6),
            from + peak * (share * time / 2), peak * share};
  }
  return {start + from * time + peak * (ramp * ramp / 6 + (time - ramp) * time / 2),
          from + peak * (time - ramp / 2), peak};
}

}  // namespace spokecity
