#pragma once

#include "app/cli/report.h"
#include "app/tasks/options.h"
#include "planner/obstacles/obstacles.h"
#include "sim/flight/flight.h"
#include "sim/target_motion.h"

// `spokecity fly`, for the command line and the editor. A flight that goes wrong is an outcome;
// only bad input throws.
namespace spokecity {

/// The flags for the aircraft, the wind and the log.
const OptionSpecs& flight_option_specs();

/// Throws InputError for a bad value, and for an option that is the other aircraft's.
FlightOptions flight_options_from(const Settings& given);

/// Warns if the path asks more of a fixed-wing aircraft than it can do.
FlightResult fly_path(const Obstacles& obstacles, const Path& path,
                      const FlightOptions& options = {});

struct FollowOptions {
  std::uint64_t id = 1;          ///< The target's place in its file, from 1.
  std::optional<double> radius;  ///< By default 40 m, or 200 m for the default fixed-wing aircraft.
  std::optional<double> height;  ///< Above the target. By default, level and clear of everything.
  double duration = 120;
};

/// All but a level orbit's altitude. Throws InputError for a value out of range.
OrbitOptions orbit_for(const FollowOptions& follow, const FlightOptions& options);

FlightResult follow_target(const Obstacles& obstacles, const TargetMotion& motion,
                           const FollowOptions& follow, const FlightOptions& options = {});

/// What went wrong, worded to follow "the aircraft"; empty for a flight that was completed.
std::string flight_failure(const FlightResult& result);

Report flight_report(const FlightResult& result);

}  // namespace spokecity
