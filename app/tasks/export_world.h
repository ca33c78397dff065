#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include "sim/target_motion.h"
#include "world/base/progress.h"
#include "world/target.h"

// `spokecity export`, for the command line, the editor and sweeps.
namespace spokecity {

enum class ExportFormat { gltf, obj, sdf, mjcf, gpkg, geojson, octomap, voxel };
inline constexpr Names<8> export_format_names{"gltf", "obj",     "sdf",     "mjcf",
                                              "gpkg", "geojson", "octomap", "voxel"};

/// The usual ending of an export's path, such as ".glb"; empty for one that is a folder.
std::string_view export_extension(ExportFormat format);

/// The format that a path's ending stands for, if any.
std::optional<ExportFormat> export_format_of(const std::filesystem::path& path);

struct ExportOptions {
  std::vector<Target> targets;
  double duration = 60;  ///< Of the targets' tracks, in seconds.
  double rate = 10;      ///< Poses a second.
  std::uint64_t seed = default_motion_seed;

  double resolution = 2;  ///< An occupancy grid's cell, in metres.
  double ceiling = 120;   ///< An occupancy grid reaches at least this far above all the ground.

  /// Where `sdf` and `mjcf` put the launch pad; otherwise on the open ground nearest the city's
  /// centre.
  std::optional<Vec2> launch;
};

struct ExportSummary {
  std::filesystem::path opens;  ///< The file to give to the simulator.
  std::uint64_t bytes = 0;      ///< Of all that was written.
  std::size_t triangles = 0;    ///< Of the city, in a format with meshes.
  std::size_t targets = 0;

  std::optional<Vec3> launch_pad;  ///< The middle of its top.
  std::optional<Vec3> spawn;       ///< Where to start a vehicle, just above the pad.

  std::optional<Box3> grid;  ///< What an occupancy grid covers.
  Eigen::Vector3i cells{0, 0, 0};
  std::uint64_t occupied_cells = 0;

  Warnings warnings;
};

/// Throws the InputError that `export_world` would for a bad value, without a city.
void check_export_options(ExportFormat format, const std::filesystem::path& path,
                          const ExportOptions& options);

/// Throws InputError for a bad option, an export too big to hold or a path that cannot be written,
/// and then leaves what was at `path` as it was.
ExportSummary export_world(const World& world, ExportFormat format,
                           const std::filesystem::path& path, const ExportOptions& options = {},
                           const Progress& progress = {});

}  // namespace spokecity
