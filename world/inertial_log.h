#pragma once

#include <vector>

#include "world/geometry/vectors.h"

// What a rigid aircraft's IMU and GNSS receiver measured on a flight, in SI units.
namespace spokecity {

/// The means over one period, in the body's axes. The time is that period's middle.
struct ImuSample {
  double time = 0;
  Vec3 force;
  Vec3 rates;
  Vec3 force_bias;
  Vec3 rate_bias;
};

struct GnssFix {
  double time = 0;
  Vec3 position;
  Vec3 velocity;
  int satellites = 0;
  double horizontal_deviation = 0;
  double vertical_deviation = 0;
};

struct InertialLog {
  double imu_rate = 0;
  double gyro_noise = 0;  ///< Kalibr's densities and random walks.
  double gyro_walk = 0;
  double accel_noise = 0;
  double accel_walk = 0;
  double gnss_rate = 0;
  std::vector<ImuSample> imu;
  std::vector<GnssFix> gnss;  ///< Only those with a fix.
};

}  // namespace spokecity
