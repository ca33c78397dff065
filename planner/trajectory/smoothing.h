#pragma once

#include <cstdint>

#include "planner/trajectory/curve_check.h"
#include "world/base/progress.h"
#include "world/trajectory.h"

namespace spokecity {

struct SmoothingOptions {
  MotionLimits limits;
  double rate = 20;  ///< Rows a second.
};

inline constexpr Range max_speed_range{0.1, 200, "m/s"};
inline constexpr Range max_acceleration_range{0.05, 100, "m/s^2"};
inline constexpr Range max_jerk_range{0.05, 10'000, "m/s^3"};
inline constexpr Range trajectory_rate_range{0.1, 1000, "Hz"};
inline constexpr double most_trajectory_rows = 2e6;

/// Throws InputError, naming the option, for a value out of range.
void require_valid(const SmoothingOptions& options);

/// A multirotor's flight near a clear path, from rest to rest, through those of its rows that are
/// in `via`. Acceleration is continuous, the limits hold at every instant, and both the curve and
/// the lines between its rows pass `check`. At worst it follows the path and stops at the corners.
/// Throws InputError if that takes too many rows.
Trajectory smooth_path(const Path& path, const std::vector<Vec3>& via, const CurveCheck& check,
                       const SmoothingOptions& options, std::uint64_t seed,
                       const Progress& progress = {});

}  // namespace spokecity
