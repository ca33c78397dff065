#pragma once

#include "sim/render/posed_scene.h"
#include "world/sensor_frame.h"

namespace spokecity {

struct LidarOptions {
  int beams = 32;
  int steps = 1024;  ///< In one turn.
  double lowest = radians(-25);
  double highest = radians(15);
  double range = 200;  ///< In metres.
};

/// One whole turn at one instant, counter-clockwise from straight ahead, and at each step from the
/// lowest beam up. A beam that meets nothing within range gives no point.
LidarScan scan_lidar(const PosedScene& posed, const Eigen::Isometry3d& world_from_lidar,
                     const LidarOptions& options);

}  // namespace spokecity
