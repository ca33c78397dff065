#include "formats/export/sdf_settings.h"

#include <fmt/format.h>

#include "formats/text/decimal_text.h"

namespace spokecity {
namespace {

/// A world that names any system must name all that it needs. PX4 spawns its vehicle through
/// UserCommands, waits for SceneBroadcaster, and reads the sensors.
void write_gazebo_systems(XmlWriter& xml) {
  const auto open_system = [&](std::string_view file, std::string_view name) -> XmlWriter& {
    return xml.open("plugin")
        .attribute("filename", fmt::format("gz-sim-{}-system", file))
        .attribute("name", fmt::format("gz::sim::systems::{}", name));
  };
  for (const auto& [file, name] : {std::pair("physics", "Physics"),
                                   {"user-commands", "UserCommands"},
                                   {"scene-broadcaster", "SceneBroadcaster"},
                                   {"contact", "Contact"},
                                   {"imu", "Imu"},
                                   {"air-pressure", "AirPressure"},
                                   {"air-speed", "AirSpeed"},
                                   {"apply-link-wrench", "ApplyLinkWrench"},
                                   {"navsat", "NavSat"},
                                   {"magnetometer", "Magnetometer"}}) {
    open_system(file, name).close();
  }
  open_system("sensors", "Sensors").leaf("render_engine", "ogre2").close();
}

void write_gui_properties(XmlWriter& xml, bool docked, bool titled, int size = 0) {
  const auto property = [&](std::string_view type, std::string_view key, std::string_view value) {
    xml.open("property").attribute("type", type).attribute("key", key).text(value).close();
  };
  property("string", "state", docked ? "docked" : "floating");
  property("bool", "showTitleBar", titled ? "true" : "false");
  if (docked) return;
  property("bool", "resizable", "false");
  property("double", "width", std::to_string(size));
  property("double", "height", std::to_string(size));
  property("double", "z", "1");
}

/// Gazebo's own window starts a few metres above the origin, which is usually underground.
void write_gazebo_window(XmlWriter& xml, const Vec3& focus) {
  const auto open_panel = [&](std::string_view file) -> XmlWriter& {
    const std::string_view name = file == "MinimalScene" ? "3D View" : file;
    return xml.open("plugin").attribute("filename", file).attribute("name", name).open("gz-gui");
  };
  xml.open("gui");
  open_panel("MinimalScene").leaf("title", "3D View");
  write_gui_properties(xml, true, false);
  xml.close().leaf("engine", "ogre2").leaf("scene", "scene");
  xml.leaf("ambient_light", "0.55 0.55 0.6").leaf("background_color", "0.62 0.75 0.9");
  xml.leaf("camera_pose", point_text(focus + Vec3(0, -7, 4)) + " 0 0.4 1.5708");
  xml.open("camera_clip").leaf("near", "0.25").leaf("far", "25000").close().close();

  for (const char* hidden : {"GzSceneManager", "InteractiveViewControl", "CameraTracking",
                             "MarkerManager", "SelectEntities", "EntityContextMenuPlugin"}) {
    write_gui_properties(open_panel(hidden), false, false, 5);
    xml.close().close();
  }
  write_gui_properties(open_panel("WorldControl"), true, true);
  xml.close().leaf("play_pause", "true").leaf("step", "true").leaf("use_event", "true").close();
  write_gui_properties(open_panel("WorldStats"), true, true);
  xml.close().leaf("sim_time", "true").leaf("real_time_factor", "true").close();
  write_gui_properties(open_panel("EntityTree"), true, true);
  xml.close().close().close();
}

}  // namespace

void write_sdf_settings(XmlWriter& xml, const ExportFrame& frame, const Vec3& focus,
                        Autopilot autopilot) {
  // An autopilot runs in step with the physics. ArduCopter will not arm below 720 Hz.
  const int rate = autopilot == Autopilot::px4 ? 250 : 1000;
  xml.open("physics").attribute("type", "ode").leaf("max_step_size", decimal_text({1.0 / rate}, 3));
  xml.leaf("real_time_factor", "1").leaf("real_time_update_rate", std::to_string(rate)).close();
  write_gazebo_systems(xml);
  write_gazebo_window(xml, focus);
  xml.leaf("gravity", "0 0 -9.8").open("atmosphere").attribute("type", "adiabatic").close();

  const LatLon& origin = frame.place;
  xml.open("spherical_coordinates").leaf("surface_model", "EARTH_WGS84");
  xml.leaf("world_frame_orientation", "ENU");
  xml.leaf("latitude_deg", decimal_text({origin.latitude}, 9));
  xml.leaf("longitude_deg", decimal_text({origin.longitude}, 9));
  xml.leaf("elevation", decimal_text({frame.origin.z()}, 4)).leaf("heading_deg", "0").close();

  xml.open("scene").leaf("ambient", "0.55 0.55 0.6 1").leaf("background", "0.62 0.75 0.9 1");
  xml.leaf("shadows", "true").leaf("grid", "false").close();
  xml.open("light").attribute("name", "sun").attribute("type", "directional");
  xml.leaf("pose", point_text(focus + Vec3(0, 0, 500)) + " 0 0 0").leaf("cast_shadows", "true");
  xml.leaf("diffuse", "0.95 0.92 0.86 1").leaf("specular", "0.25 0.25 0.25 1");
  xml.leaf("direction", origin.latitude >= 0 ? "0.35 0.5 -0.79" : "0.35 -0.5 -0.79").close();
}

}  // namespace spokecity
