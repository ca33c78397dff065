#pragma once

#include "pipeline/options/option_table.h"
#include "planner/obstacles/obstacles.h"
#include "sim/flight/flight.h"
#include "sim/target_motion.h"
#include "world/inertial_log.h"

// Simulated flights. One that goes wrong is an outcome; only bad input throws.
namespace spokecity {

OptionTable options_of(FlightOptions& options);
void require_valid(const FlightOptions& options);

/// For a rigid aircraft's IMU and GNSS receiver.
struct FlightSensing {
  LatLon origin;
  InertialLog log;
};

/// Warns if the path asks more of a fixed-wing aircraft than it can do.
FlightResult fly_path(const Obstacles& obstacles, const Path& path, const FlightOptions& given,
                      Warnings& warnings, const Progress& progress = {},
                      FlightSensing* sensing = nullptr);

struct FollowOptions {
  std::optional<std::uint64_t> id;  ///< The target's place in its file, from 1.
  std::optional<double> radius;  ///< By default 40 m, or 200 m for the default fixed-wing aircraft.
  std::optional<double> height;  ///< Above the target. By default, level and clear of everything.
  double duration = 120;
};

OptionTable options_of(FollowOptions& options);

/// All but a level orbit's altitude. Throws InputError for a value out of range.
OrbitOptions orbit_for(const FollowOptions& follow, const FlightOptions& given);

FlightResult follow_target(const Obstacles& obstacles, const TargetMotion& motion,
                           const FollowOptions& follow, const FlightOptions& given,
                           Warnings& warnings, const Progress& progress = {});

/// What went wrong, worded to follow "the aircraft"; empty for a flight that was completed.
std::string flight_failure(const FlightResult& result);

}  // namespace spokecity
