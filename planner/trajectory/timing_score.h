#pragma once

#include <functional>

#include "world/base/progress.h"
#include "world/trajectory.h"

namespace spokecity {

/// Metres and seconds. A figure that there are too few rows for is not a number.
struct TimingScore {
  double duration = 0;
  double greatest_speed = 0;
  double greatest_acceleration = 0;
  double greatest_jerk = 0;
};

/// Throws InputError unless the times increase, and every column is finite and as long as the path.
void require_timed(const Trajectory& trajectory);

/// From divided differences of the positions, and of any velocities and accelerations, whichever
/// shows the most. Where the values were rounded, the differences span enough rows to see past it.
TimingScore score_timing(const Trajectory& trajectory);

struct Approach {
  std::size_t target = 0;  ///< Counted from 0.
  double distance = 0;
  double time = 0;
  Vec3 point{0, 0, 0};  ///< The aircraft's.
};

/// Where moving targets are.
struct TargetPlaces {
  std::function<Path(double time)> of_all;
  std::function<Vec3(std::size_t target, double time)> of_one;
};

/// The aircraft flies from row to row at a steady velocity. There is at least one target.
Approach nearest_approach(const Trajectory& trajectory, const TargetPlaces& targets,
                          const Progress& progress = {});

}  // namespace spokecity
