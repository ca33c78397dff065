#pragma once

#include "formats/flight/mission_file.h"
#include "planner/flight_rules.h"
#include "world/base/progress.h"
#include "world/no_fly_zone.h"

// From a path to what an autopilot flies: fewer waypoints, a home, a take-off and an ending.
namespace spokecity {

struct MissionOptions {
  /// The vehicle and clearance, and a fixed-wing aircraft's turn radius and climb.
  FlightRules rules;
  NoFlyZones zones;

  double tolerance = 1;      ///< How far a leg may pass from a point that it replaces, in metres.
  std::optional<Vec2> home;  ///< By default, open ground from which the path's start is reached.
  std::optional<double> speed;
  bool land = false;
};

struct PlannedMission {
  Mission mission;
  double least_clearance = 0;  ///< Of the legs between waypoints.
  Warnings warnings;
};

/// Throws the InputError that `plan_mission` would for a bad value, without a city.
void check_mission_options(const MissionOptions& options);

/// Throws InputError for a bad option, a path that hits something, or a take-off or landing that
/// is blocked. `name` is the path's, for messages.
PlannedMission plan_mission(const World& world, const Path& path, const std::string& name,
                            const MissionOptions& options);

}  // namespace spokecity
