#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

// An SDF world as Gazebo's own parser, mesh loader and physics see it.
namespace spokecity {

/// Without Gazebo's libraries the functions below throw, and a test skips with this reason.
bool has_gazebo();
inline constexpr const char* gazebo_is_missing =
    "its judge, SDFormat 12 with Ignition's mesh loader, is not installed; Debian 12 packages it "
    "and Debian 13 does not";

using Xyz = std::array<double, 3>;

/// A box, or else triangles in the world frame, three corners after another.
struct GazeboShape {
  Xyz position{};
  double yaw = 0;
  Xyz box{};
  std::vector<Xyz> corners;
};

struct GazeboWaypoint {
  double time = 0;
  Xyz position{};
  Xyz forward{};  ///< The actor's x and z axes.
  Xyz up{};
  std::array<double, 4> wxyz{};  ///< The same as a quaternion, whose sign matters to a spline.
};

struct GazeboWorld {
  std::vector<std::string> faults;  ///< The parser's errors, and files that do not load.
  std::vector<std::string> systems;
  std::map<std::string, std::string> spherical_coordinates;
  std::map<std::string, Xyz> frames;
  std::vector<std::string> city_names;  ///< The `spokecity:name` of each frame that has one.
  std::size_t directional_lights = 0;
  std::size_t textured_meshes = 0;
  std::vector<GazeboShape> visuals;
  std::vector<GazeboShape> collisions;
  std::map<std::string, std::vector<GazeboWaypoint>> actors;
  std::vector<std::string> looping_actors;
  double step = 0;  ///< Of the physics, in seconds.
};

GazeboWorld read_gazebo_world(const std::string& path);

/// Where Gazebo's own spline has an actor at each of some times.
std::vector<GazeboWaypoint> animate_in_gazebo(const std::vector<GazeboWaypoint>& waypoints,
                                              const std::vector<double>& times);

/// Drops a ball from each place, held to a vertical line, in DART with the collision detector and
/// the step that Gazebo would use. Returns the heights of their centres after `seconds`.
std::vector<double> drop_in_dart(const std::vector<GazeboShape>& collisions,
                                 const std::vector<Xyz>& places, double radius, double seconds);

}  // namespace spokecity
