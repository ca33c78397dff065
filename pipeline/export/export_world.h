#pragma once

#include "formats/flight/mission_file.h"
#include "pipeline/options/option_table.h"
#include "sim/target_motion.h"

namespace spokecity {

enum class ExportFormat { gltf, obj, sdf, mjcf, gpkg, geojson, octomap, voxel, usd };
inline constexpr Names<9> export_format_names{"gltf",    "obj",     "sdf",   "mjcf", "gpkg",
                                              "geojson", "octomap", "voxel", "usd"};

/// The usual ending of an export's path, such as ".glb"; empty for one that is a folder.
std::string_view export_extension(ExportFormat format);

struct ExportOptions {
  std::optional<ExportFormat> format;  ///< By default, the one that the path's ending tells.

  std::vector<Target> targets;
  double duration = 60;  ///< Of the targets' tracks, in seconds.
  double rate = 10;      ///< Poses a second.
  std::uint64_t seed = default_motion_seed;

  double resolution = 2;  ///< An occupancy grid's cell, in metres.
  double ceiling = 120;   ///< An occupancy grid reaches at least this far above all the ground.

  /// Where `sdf`, `mjcf` and `usd` put the launch pad: at a place, at a mission's home, or else on
  /// the open ground nearest the city's centre.
  std::optional<Vec2> launch;
  std::filesystem::path mission;

  bool local_origin = false;             ///< East, true north and up from the top of the pad.
  Autopilot autopilot = Autopilot::px4;  ///< For `sdf`. ArduPilot implies a local origin.
};

/// All but the targets.
OptionTable options_of(ExportOptions& options);

/// Throws InputError for a bad value, or if the options and the path do not tell one format.
ExportFormat export_format_for(const std::filesystem::path& path, const ExportOptions& options);

constexpr bool is_occupancy_format(ExportFormat format) {
  return format == ExportFormat::octomap || format == ExportFormat::voxel;
}

/// Of an export for a physics engine. The pad and the spawn are in the export's own axes.
struct ExportLaunch {
  Vec3 pad{0, 0, 0};    ///< Its top, under the spawn.
  Vec3 spawn{0, 0, 0};  ///< Where to start a vehicle.
  double heading = 0;   ///< Which way it faces.

  LatLon place;          ///< Of the export's origin,
  Vec3 origin{0, 0, 0};  ///< and that in the world frame.
  double rotation = 0;   ///< By which the world frame was turned counter-clockwise.
};

struct ExportSummary {
  std::filesystem::path opens;  ///< The file to give to the simulator.
  std::uint64_t bytes = 0;      ///< Of all that was written.
  std::size_t triangles = 0;    ///< Of the city, in a format with meshes.
  std::size_t targets = 0;

  std::optional<ExportLaunch> launch;

  std::optional<Box3> grid;  ///< What an occupancy grid covers.
  Eigen::Vector3i cells{0, 0, 0};
  std::uint64_t occupied_cells = 0;
};

/// Throws InputError for a bad option, an export too big to hold or a path that cannot be written,
/// and then leaves what was at `path` as it was.
ExportSummary export_world(const World& world, const std::filesystem::path& path,
                           const ExportOptions& options, Warnings& warnings,
                           const Progress& progress = {});

}  // namespace spokecity
