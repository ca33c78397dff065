#pragma once

#include <memory>
#include <vector>

#include "sim/render/posed_scene.h"

namespace spokecity {

/// A scene and a sensor at evenly spaced instants, for a picture or a scan that takes time.
struct MovingView {
  struct Instant {
    std::unique_ptr<PosedScene> posed;
    Eigen::Isometry3d world_from_sensor;
  };

  double first = 0;  ///< In seconds from the frame's time.
  double last = 0;
  std::vector<Instant> instants;  ///< Two or more.

  /// The number of the instant that is nearest to a delay. Targets are posed as they are then.
  std::size_t nearest(double delay) const { return std::lround(place_of(delay)); }

  /// Between the two nearest instants.
  Eigen::Isometry3d world_from_sensor(double delay) const {
    const double place = place_of(delay);
    const std::size_t index = std::min(static_cast<std::size_t>(place), instants.size() - 2);
    const Eigen::Isometry3d& before = instants[index].world_from_sensor;
    const Eigen::Isometry3d& after = instants[index + 1].world_from_sensor;
    Eigen::Isometry3d pose(Eigen::Quaterniond(before.linear())
                               .slerp(place - index, Eigen::Quaterniond(after.linear())));
    pose.translation() =
        before.translation() + (place - index) * (after.translation() - before.translation());
    return pose;
  }

 private:
  double place_of(double delay) const {
    return std::clamp((delay - first) / (last - first), 0.0, 1.0) * (instants.size() - 1.0);
  }
};

}  // namespace spokecity
