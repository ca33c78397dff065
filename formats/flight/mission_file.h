#pragma once

#include <filesystem>
#include <optional>

#include "world/city.h"
#include "world/path.h"

// Missions for PX4 and ArduPilot, as docs/missions.md describes them.
namespace spokecity {

enum class MissionFormat { plan, waypoints, ned };
inline constexpr Names<3> mission_format_names{"plan", "waypoints", "ned"};

/// Above home, or above the sea level from which the terrain's elevations count.
enum class AltitudeFrame { relative, amsl };
inline constexpr Names<2> altitude_frame_names{"relative", "amsl"};

enum class Autopilot { px4, ardupilot };
inline constexpr Names<2> autopilot_names{"px4", "ardupilot"};

/// MAVLink's MAV_CMD values.
enum class MavCommand { waypoint = 16, loiter = 17, land = 21, take_off = 22, change_speed = 178 };

/// The open ground that a take-off or landing needs on all sides, in metres.
inline constexpr double mission_ground_room = 2;

/// The least height of a take-off, in metres.
inline constexpr double least_take_off = 1;

/// MAVLink counts a mission's items in 16 bits, and a few are not waypoints.
inline constexpr std::size_t most_waypoints = 65'000;

/// Every point is in the world frame. The steps are flown in the order of the fields.
struct Mission {
  LatLon origin;  ///< Of the world frame.
  bool fixed_wing = false;
  Vec3 home{0, 0, 0};  ///< On the ground.

  std::optional<Vec3> take_off;  ///< Where the climb from home ends; none to start in the air.
  double take_off_pitch = 0;     ///< A fixed-wing aircraft's least.
  std::optional<double> speed;   ///< In metres a second; none leaves the autopilot's own.
  Path waypoints;
  std::optional<double> loiter_radius;  ///< To circle the last waypoint for ever.
  std::optional<Vec3> landing;

  std::vector<Ring> exclusions;  ///< The polygons of a geofence, which only a plan holds.
};

struct MissionStyle {
  MissionFormat format = MissionFormat::plan;
  AltitudeFrame altitude = AltitudeFrame::relative;
  Autopilot autopilot = Autopilot::px4;
};

/// From ".plan", ".waypoints", ".txt" or ".csv".
std::optional<MissionFormat> mission_format_of(const std::filesystem::path& path);

void write_mission(const Mission& mission, const MissionStyle& style,
                   const std::filesystem::path& path);

}  // namespace spokecity
