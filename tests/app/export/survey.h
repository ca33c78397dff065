#pragma once

#include <array>
#include <string>
#include <vector>

#include "tests/support/scratch_folder.h"
#include "world/city.h"
#include "world/geometry/pose.h"

namespace spokecity {

/// A place whose height is known without the exporters, the meshes or the solids.
struct Probe {
  std::string what;
  Vec2 place;
  double up = 0;
  double slope = 0;  ///< Rise over run.

  /// Where the centre of a ball comes to rest.
  double ball_height(double radius) const { return up + radius * std::hypot(1, slope); }
};

inline const std::string awkward_name = "Café \"A & B\" <1>";

/// The sampler city on rough ground, saved as "town.cit" with the targets "two.tgt".
class Survey {
 public:
  Survey();

  World world;
  ScratchFolder folder;

  /// Roofs, streets and bare ground, each well away from any edge or fold.
  std::vector<Probe> probes;

  /// 5 cm inside and outside each wall of a turned box.
  std::vector<Probe> edge_probes;

  /// Runs `spokecity export` for two seconds of the targets, then moves all that it wrote to
  /// another folder, and returns the path of `name` there.
  std::filesystem::path exported(const std::string& format, const std::string& name,
                                 const std::string& flags = "") const;

  /// Of the bus, which is target 2.
  Pose bus_at(double time) const;
};

/// Triangles in the world frame.
using Surface3 = std::vector<std::array<Vec3, 3>>;

/// The highest point over a place of the triangles that face upwards; minus infinity if none.
double top_of(const Surface3& surface, const Vec2& place);

}  // namespace spokecity
