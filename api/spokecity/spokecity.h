#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#define SPOKECITY_API __attribute__((visibility("default")))

/// Spokecity inside another program. This header needs only C++17's standard library, and
/// a program written against it compiles with every later release.
///
/// Lengths are in metres, times in seconds and angles in radians. Positions are in the city's world
/// frame: east, north, and up as the terrain's own elevation.
namespace spokecity {

/// The release of the library in use, as in "1.0.0".
SPOKECITY_API const char* library_version();

/// A bad file or argument. The message names it and the remedy.
class SPOKECITY_API Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A command's flags without their dashes, as in {{"seed", "7"}, {"size", "600x600"}}. They have
/// the command's defaults and units, so angles here are in degrees. A switch is "on".
using Flags = std::vector<std::pair<std::string, std::string>>;

struct Point {
  double east = 0;
  double north = 0;
  double up = 0;
};

struct TargetPose {
  std::string kind;    ///< "sphere", "bus", "car" or "pedestrian".
  Point position;      ///< A sphere's centre; for the others, the middle of their underside.
  double heading = 0;  ///< Clockwise from north.
  double pitch = 0;    ///< Nose up.
  double roll = 0;     ///< Right side down.
};

struct Hit {
  std::string kind;      ///< "ground", "building", "tree" or "wall".
  std::uint32_t id = 0;  ///< The object's in the city file; 0 for the ground.
  Point point;
};

/// The defaults and meanings are those of `spokecity plan`, but that `up` is an elevation here.
struct PathRequest {
  Point start;
  Point goal;
  double clearance = 5;
  double ceiling = 120;  ///< Above the bare ground.
  bool fixed_wing = false;
  std::optional<double> turn_radius;  ///< These three are for a fixed-wing aircraft.
  std::optional<double> max_climb;
  std::optional<double> max_descent;
  std::string planner;  ///< Empty for the default.
  std::uint64_t seed = 1;
  bool pass_under = false;  ///< Whether to allow flight under a bridge, an arcade or a crown.
};

struct PathAnswer {
  std::vector<Point> points;  ///< Joined by straight lines. Empty if no path was found.
  double length = 0;
  double least_clearance = 0;
  std::string failure;  ///< Why there is none.
};

/// A city on its ground, with targets moving through it. It never changes, so copies are cheap and
/// any number of threads may use it. Every function throws Error for a bad argument.
class SPOKECITY_API Scenario {
 public:
  /// Reads a `.cit` and, unless its name is empty, a `.tgt`. The seed is for the targets' motion.
  explicit Scenario(const std::string& city_file, const std::string& target_file = "",
                    std::uint64_t seed = 1);

  /// Of east 0, north 0, in WGS84 degrees.
  double latitude() const;
  double longitude() const;

  /// The elevation of the bare ground.
  double ground_height(double east, double north) const;

  /// The elevation of the highest thing there: a roof, a tree, a wall or the ground.
  double surface_height(double east, double north) const;

  /// What the straight line from one point to another meets first, if anything. It is exact, and
  /// leaves targets out.
  std::optional<Hit> first_hit(const Point& from, const Point& to) const;

  /// Targets have ids from 1 to this, in the order of their file.
  std::size_t target_count() const;

  /// The same time gives the same pose, whatever was asked before.
  TargetPose target_pose(std::size_t id, double time) const;

  /// The same request gives the same path. Finding none is an answer, not an Error.
  PathAnswer plan(const PathRequest& request) const;

  /// What making it had to say, such as that an orthophoto covers only part of the city.
  const std::vector<std::string>& warnings() const;

 private:
  friend struct ScenarioAccess;
  struct Contents;
  explicit Scenario(std::shared_ptr<const Contents> contents);

  std::shared_ptr<const Contents> contents_;
};

}  // namespace spokecity
