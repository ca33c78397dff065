#pragma once

#include <vector>

#include "world/airframe.h"
#include "world/geometry/pose.h"

namespace spokecity {

/// Velocities are in the world frame, in metres a second.
struct FlightSample {
  double time = 0;
  Pose pose;
  Vec3 velocity{0, 0, 0};     ///< Over the ground.
  Vec3 wind{0, 0, 0};         ///< The air's own, gusts included.
  double tracking_error = 0;  ///< Metres from the path or orbit that was asked for.
};

struct FlightLog {
  Airframe airframe = Airframe::multirotor;
  std::vector<FlightSample> samples;  ///< In order of time.
};

}  // namespace spokecity
