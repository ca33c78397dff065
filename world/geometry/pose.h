#pragma once

#include <vector>

#include "world/geometry/vectors.h"

namespace spokecity {

/// Where a body is and how it lies. A body's own axes are x forward, y left, z up.
struct Pose {
  Vec3 position{0, 0, 0};
  double heading = 0;  ///< Clockwise from north.
  double pitch = 0;    ///< Nose up.
  double roll = 0;     ///< Right side down.

  /// A target's metres over the ground since time 0, and its speed: they turn its wheels and swing
  /// its limbs.
  double travelled = 0;
  double speed = 0;
};

Eigen::Isometry3d world_from_body(const Pose& pose);

/// The reverse, with a heading within [0, 2 pi). Nose straight up or down, the roll is 0.
Pose pose_of(const Eigen::Isometry3d& world_from_body);

/// Turning the short way.
Pose pose_between(const Pose& before, const Pose& after, double fraction);

struct TimedPose {
  double time = 0;
  Pose pose;
};

/// A target's or an aircraft's poses, in order of time.
using Track = std::vector<TimedPose>;

/// Between the two nearest samples, turning the short way; the first or last outside the track.
Pose pose_on(const Track& track, double time);

/// How many samples, at `rate` a second, there are from time 0 to `duration`, both included.
std::size_t sample_count(double duration, double rate);

}  // namespace spokecity
