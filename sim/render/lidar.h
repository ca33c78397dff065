#pragma once

#include "sim/render/moving_view.h"
#include "sim/render/posed_scene.h"
#include "world/sensor_frame.h"

namespace spokecity {

struct LidarOptions {
  int beams = 32;
  int steps = 1024;  ///< In one turn.
  double lowest = radians(-25);
  double highest = radians(15);
  double range = 200;  ///< In metres.
  double noise = 0;    ///< The standard deviation of a range.
  double dropout = 0;  ///< The share of returns that are lost.
};

/// One whole turn, counter-clockwise from straight ahead, and at each step from the
/// lowest beam up. A beam that meets nothing within range gives no point. The turn takes from
/// the first instant of `moving` to its last, where that is given, and each point is in the axes
/// that the lidar has at its own time.
LidarScan scan_lidar(const PosedScene& posed, const Eigen::Isometry3d& world_from_lidar,
                     const LidarOptions& options, std::uint64_t noise_seed = 0,
                     const MovingView* moving = nullptr);

}  // namespace spokecity
