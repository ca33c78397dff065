#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>

#include "tests/app/export/judges/gazebo.h"
#include "tests/app/export/survey.h"

// NOLINTBEGIN(readability-identifier-naming): the names are MuJoCo's.
struct mjModel_;
struct mjData_;
// NOLINTEND(readability-identifier-naming)

// Our exports, as other people's libraries read them. A file that does not load throws.
namespace spokecity {

struct AssimpScene {
  Surface3 surface;
  std::map<std::string, Box3> objects;  ///< The nodes that have meshes, by name.
  std::vector<std::string> textures;    ///< Each material's that has one.

  /// The colour and the texture coordinates of each vertex of each object.
  struct Corner {
    Vec3 position;
    Vec2 uv;
    Vec3 color;
  };
  std::map<std::string, std::vector<Corner>> corners;

  /// By node's name and time in milliseconds.
  std::map<std::string, std::map<long, Eigen::Isometry3d>> animation;
};

/// Everything is turned back into the world frame.
AssimpScene read_with_assimp(const std::filesystem::path& file, bool y_up);

/// What Khronos's validator says of a glTF file.
std::string khronos_verdict(const ScratchFolder& folder, const std::filesystem::path& file);

Surface3 surface_of(const std::vector<GazeboShape>& shapes);

class MujocoWorld {
 public:
  explicit MujocoWorld(const std::filesystem::path& file);

  std::shared_ptr<mjModel_> model;
  std::shared_ptr<mjData_> data;

  double top_at(const Vec2& place) const;
};

/// What an occupancy grid says of a point.
enum class CellState { unknown, free, occupied };
using CellReader = std::function<CellState(const Vec3& point)>;
CellReader read_octomap(const std::filesystem::path& file);

/// Reads the lines as Moving AI's own loader does, and places them by the file beside them.
CellReader read_voxel_map(const std::filesystem::path& file);

/// The top of the highest occupied cell over a place, within the survey's heights.
double top_of(const CellReader& cells, const Vec2& place, double resolution);

struct OgrFeature {
  std::map<std::string, std::string> fields;  ///< With `layer`.
  std::vector<Polyline> rings;                ///< Or its one line or point, in the world frame.
};

/// Goes through longitude and latitude, and comes back by a projection that the file did not give.
std::vector<OgrFeature> read_with_ogr(const std::filesystem::path& file, const LatLon& origin);

Terrain read_terrain_with_gdal(const std::filesystem::path& file);

}  // namespace spokecity
