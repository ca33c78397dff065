#pragma once

#include "formats/flight/mission_file.h"
#include "pipeline/planning/rule_options.h"

// From a path to what an autopilot flies: fewer waypoints, a home, a take-off and an ending.
namespace spokecity {

struct MissionOptions {
  /// The vehicle, the clearance, the zones, and a fixed-wing aircraft's turn radius and climb.
  RuleOptions rules;

  double tolerance = 1;      ///< How far a leg may pass from a point that it replaces, in metres.
  std::optional<Vec2> home;  ///< By default, open ground from which the path's start is reached.
  std::optional<double> speed;
  bool land = false;
};

OptionTable options_of(MissionOptions& options);
void require_valid(const MissionOptions& options);

/// A mission and how it is to be written. The style's format is `mission_format_for`'s.
struct MissionRequest {
  std::optional<MissionFormat> format;
  MissionOptions mission;
  MissionStyle style;
};

OptionTable options_of(MissionRequest& request);

/// The format that was asked for, or else the one that the file's ending tells. Throws InputError
/// if there is neither, or if they differ.
MissionFormat mission_format_for(const std::filesystem::path& file,
                                 std::optional<MissionFormat> asked);

struct PlannedMission {
  Mission mission;
  double least_clearance = 0;  ///< Of the legs between waypoints.
};

/// Throws InputError for a bad option, a path that hits something, or a take-off or landing that
/// is blocked. `name` is the path's, for messages.
PlannedMission plan_mission(const World& world, const Path& path, const std::string& name,
                            const MissionOptions& options, Warnings& warnings,
                            const Progress& progress = {});

}  // namespace spokecity
