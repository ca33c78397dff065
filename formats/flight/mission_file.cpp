#include "formats/flight/mission_file.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <cmath>

#include "formats/files/file_io.h"
#include "formats/gdal/world_frame.h"
#include "formats/text/decimal_text.h"
#include "formats/text/table_numbers.h"

namespace spokecity {
namespace {

/// MAVLink's MAV_FRAME values.
enum class MavFrame { amsl = 0, no_position = 2, relative = 3 };

struct MissionItem {
  MavCommand command;
  MavFrame frame;
  std::array<double, 3> parameters{};  ///< The first three. The fourth, a yaw, is never set.
  LatLon place;
  double altitude = 0;
};

/// Nine decimals of a degree are a tenth of a millimetre.
LatLon rounded_place(const WorldFrame& frame, const Vec3& point) {
  const LatLon place = frame.to_geographic(plan_of(point));
  return {std::round(place.latitude * 1e9) / 1e9, std::round(place.longitude * 1e9) / 1e9};
}

/// ArduPilot takes a latitude and longitude of 0, in its units of 1e-7 degrees, for wherever the
/// vehicle is. Such a place moves by under 2 cm.
LatLon item_place(const WorldFrame& frame, const Vec3& point) {
  constexpr double least = 1.1e-7;
  const LatLon place = rounded_place(frame, point);
  if (std::abs(place.latitude) >= least || std::abs(place.longitude) >= least) return place;
  return {std::copysign(least, place.latitude + 0.0), std::copysign(least, place.longitude + 0.0)};
}

/// Likewise for an altitude, in centimetres.
double item_altitude(double altitude) {
  constexpr double least = 0.011;
  return std::abs(altitude) < least ? least : to_thousandth(altitude);
}

std::vector<MissionItem> mission_items(const Mission& mission, const WorldFrame& frame,
                                       AltitudeFrame altitude) {
  const bool relative = altitude == AltitudeFrame::relative;
  const double zero = relative ? to_thousandth(mission.home.z()) : 0;
  std::vector<MissionItem> items;
  const auto add = [&](MavCommand command, const Vec3& point,
                       std::array<double, 3> parameters = {}) {
    items.push_back({command, relative ? MavFrame::relative : MavFrame::amsl, parameters,
                     item_place(frame, point), item_altitude(point.z() - zero)});
  };
  if (mission.take_off) {
    add(MavCommand::take_off, *mission.take_off, {to_thousandth(degrees(mission.take_off_pitch))});
  }
  if (mission.speed) {
    // Airspeed is 0 and ground speed 1; a throttle of -1 stays as it is.
    items.push_back({MavCommand::change_speed,
                     MavFrame::no_position,
                     {mission.fixed_wing ? 0.0 : 1.0, *mission.speed, -1}});
  }
  for (const Vec3& point : mission.waypoints) add(MavCommand::waypoint, point);
  if (mission.loiter_radius) {
    add(MavCommand::loiter, mission.waypoints.back(),
        {0, 0, to_thousandth(*mission.loiter_radius)});
  }
  if (mission.landing) add(MavCommand::land, *mission.landing);
  return items;
}

/// QGroundControl's polygons run clockwise.
nlohmann::json fence_polygons(const Mission& mission, const WorldFrame& frame) {
  nlohmann::json polygons = nlohmann::json::array();
  for (Ring ring : mission.exclusions) {
    if (signed_area(ring) > 0) std::ranges::reverse(ring);
    nlohmann::json corners = nlohmann::json::array();
    for (const Vec2& corner : ring) {
      const LatLon place = rounded_place(frame, at_height(corner, 0));
      corners.push_back({place.latitude, place.longitude});
    }
    polygons.push_back({{"version", 1}, {"inclusion", false}, {"polygon", std::move(corners)}});
  }
  return polygons;
}

std::string plan_text(const Mission& mission, const MissionStyle& style, const WorldFrame& frame) {
  using nlohmann::json;
  const int altitude_mode = style.altitude == AltitudeFrame::relative ? 1 : 2;
  json items = json::array();
  for (const MissionItem& item : mission_items(mission, frame, style.altitude)) {
    const bool placed = item.frame != MavFrame::no_position;
    // A null yaw leaves the heading to the autopilot.
    json entry{
        {"type", "SimpleItem"},
        {"autoContinue", true},
        {"doJumpId", items.size() + 1},
        {"command", static_cast<int>(item.command)},
        {"frame", static_cast<int>(item.frame)},
        {"params",
         {item.parameters[0], item.parameters[1], item.parameters[2], placed ? json() : json(0),
          item.place.latitude, item.place.longitude, item.altitude}}};
    if (placed) {
      entry["Altitude"] = item.altitude;
      entry["AltitudeMode"] = altitude_mode;
      entry["AMSLAltAboveTerrain"] = nullptr;
    }
    items.push_back(std::move(entry));
  }

  const LatLon home = item_place(frame, mission.home);
  const json none = json::array();
  const json plan{
      {"fileType", "Plan"},
      {"version", 1},
      {"groundStation", "Spokecity"},
      {"geoFence",
       {{"version", 2}, {"circles", none}, {"polygons", fence_polygons(mission, frame)}}},
      {"rallyPoints", {{"version", 2}, {"points", none}}},
      {"mission",
       {{"version", 2},
        {"firmwareType", style.autopilot == Autopilot::px4 ? 12 : 3},  // MAV_AUTOPILOT
        {"vehicleType", mission.fixed_wing ? 1 : 2},                   // MAV_TYPE
        {"cruiseSpeed", mission.speed.value_or(15)},
        {"hoverSpeed", mission.speed.value_or(5)},
        {"globalPlanAltitudeMode", altitude_mode},
        {"plannedHomePosition", {home.latitude, home.longitude, to_thousandth(mission.home.z())}},
        {"items", std::move(items)}}}};
  return plan.dump(4) + '\n';
}

/// The first line after the header is home, always above sea level, and is not flown to.
std::string waypoints_text(const Mission& mission, const MissionStyle& style,
                           const WorldFrame& frame) {
  std::vector<MissionItem> items = mission_items(mission, frame, style.altitude);
  items.insert(items.begin(), {MavCommand::waypoint,
                               MavFrame::amsl,
                               {},
                               item_place(frame, mission.home),
                               to_thousandth(mission.home.z())});
  std::string text = "QGC WPL 110\n";
  for (std::size_t i = 0; i < items.size(); ++i) {
    const auto& [command, item_frame, parameters, place, altitude] = items[i];
    text += fmt::format("{}\t{}\t{}\t{}\t{}\t{:.9f}\t{:.9f}\t{:.3f}\t1\n", i, i == 0 ? 1 : 0,
                        static_cast<int>(item_frame), static_cast<int>(command),
                        decimal_text({parameters[0], parameters[1], parameters[2], 0}, 3, '\t'),
                        place.latitude, place.longitude, altitude);
  }
  return text;
}

std::string ned_text(const Mission& mission, const WorldFrame& frame) {
  std::string text = "north,east,down,latitude,longitude,altitude\n";
  for (const Vec3& point : mission.waypoints) {
    const Vec3 offset = point - mission.home;
    const LatLon place = rounded_place(frame, point);
    text += fmt::format("{},{:.9f},{:.9f},{}\n",
                        decimal_text({offset.y(), offset.x(), -offset.z()}, 3, ','), place.latitude,
                        place.longitude, decimal_text({point.z()}, 3));
  }
  return text;
}

}  // namespace

std::optional<MissionFormat> mission_format_of(const std::filesystem::path& path) {
  const std::string ending = ending_of(path);
  if (ending == ".plan") return MissionFormat::plan;
  if (ending == ".waypoints" || ending == ".txt") return MissionFormat::waypoints;
  if (ending == ".csv") return MissionFormat::ned;
  return {};
}

void write_mission(const Mission& mission, const MissionStyle& style,
                   const std::filesystem::path& path) {
  const WorldFrame frame(mission.origin);
  switch (style.format) {
    case MissionFormat::plan:
      return write_file(path, plan_text(mission, style, frame));
    case MissionFormat::waypoints:
      return write_file(path, waypoints_text(mission, style, frame));
    case MissionFormat::ned:
      return write_file(path, ned_text(mission, frame));
  }
}

}  // namespace spokecity
