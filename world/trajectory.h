#pragma once

#include "world/path.h"

namespace spokecity {

/// A path with a time for each row, in the world frame.
struct Trajectory {
  Path path;
  std::vector<double> times;  ///< Seconds, increasing. Empty if the path is not timed.

  /// One for each row, or none.
  std::vector<Vec3> velocities;
  std::vector<Vec3> accelerations;

  bool timed() const { return !times.empty(); }
};

}  // namespace spokecity
