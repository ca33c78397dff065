#include "pipeline/export/export_world.h"

#include <tbb/parallel_for.h>

#include <mutex>
#include <set>

#include "formats/export/collision_shapes.h"
#include "formats/export/gis_export.h"
#include "formats/export/gltf_export.h"
#include "formats/export/mjcf_export.h"
#include "formats/export/obj_export.h"
#include "formats/export/octomap_export.h"
#include "formats/export/sdf_export.h"
#include "formats/export/usd_export.h"
#include "formats/export/voxel_export.h"
#include "formats/files/file_io.h"
#include "formats/flight/mission_reader.h"
#include "pipeline/cities/appearance.h"
#include "pipeline/motion/targets.h"
#include "planner/height_map.h"
#include "world/base/input_error.h"
#include "world/meshing/city_mesher.h"
#include "world/town_extent.h"

namespace spokecity {
namespace {

constexpr Names<9> export_extensions{".glb",     ".obj", "",       "", ".gpkg",
                                     ".geojson", ".bt",  ".3dmap", ""};

/// Targets times samples.
constexpr double most_exported_poses = 2e6;

/// In a format with meshes, as estimated before they are built.
constexpr double most_exported_triangles = 30e6;

/// Of the props, and again of instanced trees, in a format that shares their models and in one that
/// copies them. Coarser levels of detail keep to these.
constexpr std::size_t usual_shared_triangles = 10'000'000;
constexpr std::size_t usual_copied_triangles = 500'000;

/// One export in progress: what every format's steps share.
struct ExportJob {
  const World& world;
  const std::filesystem::path& path;
  const ExportOptions& options;
  Warnings& warnings;
  const Progress& progress;
  ExportSummary summary;
};

MovingTargets moving_targets_of(ExportJob& job) {
  const ExportOptions& options = job.options;
  if (options.targets.empty()) return {};
  const std::size_t samples = sample_count(options.duration, options.rate);
  if (static_cast<double>(samples) * options.targets.size() > most_exported_poses) {
    throw InputError(
        "{} targets for @duration {} at @rate {} make {} poses, and the most is {:.0f}; give a "
        "shorter @duration or a lower @rate",
        options.targets.size(), options.duration, options.rate, samples * options.targets.size(),
        most_exported_poses);
  }
  std::vector<Track> tracks = start_targets(options.targets, &job.world, options.seed, job.warnings)
                                  ->tracks(options.duration, options.rate);
  MovingTargets targets(tracks.size());
  for (std::size_t i = 0; i < tracks.size(); ++i) {
    targets[i] = {options.targets[i], std::move(tracks[i])};
  }
  job.summary.targets = targets.size();
  return targets;
}

/// The rates are those of generated cities, rounded up.
void require_meshable(const World& world) {
  const City& city = world.city;
  const Box2 area = exported_ground_of(world);
  const double spacing = world.terrain.posts().spacing;
  double triangles = 2 * area.volume() / (spacing * spacing) + 100.0 * city.buildings.size() +
                     100.0 * (city.trees.size() + city.props.size());
  for (const Road& road : city.roads) triangles += 5 * length_of(road.points);
  if (triangles <= most_exported_triangles) return;
  throw InputError(
      "this city's meshes would have about {:.0f} million triangles, and the most is {:.0f} "
      "million; export a smaller city, or a format without meshes such as mjcf or gpkg",
      triangles / 1e6, most_exported_triangles / 1e6);
}

Scene scene_of(ExportJob& job, SceneGrouping grouping) {
  const TextureCatalogue catalogue = load_catalogue(job.world.city.textures);
  const CityMesher mesher(job.world, catalogue);
  const std::vector<Tile> places = mesher.tiles();
  std::vector<Meshes> tiles(places.size());
  std::vector<Instances> instances(places.size());
  std::set<std::string> materials;
  std::mutex tally;
  double done = 0;
  tbb::parallel_for(std::size_t{0}, places.size(), [&](std::size_t i) {
    tiles[i] = mesher.build(places[i]);
    instances[i] = mesher.instances(places[i]);
    const std::scoped_lock lock(tally);
    for (const Mesh& mesh : tiles[i]) {
      materials.insert(mesh.material);
      job.summary.triangles += mesh.triangles.size();
    }
    report_progress(job.progress, 0.4 * ++done / places.size());
  });

  Scene scene{grouping == SceneGrouping::by_tile
                  ? nodes_by_tile(std::move(tiles))
                  : nodes_by_object(std::move(tiles), job.world.city),
              load_textures({materials.begin(), materials.end()}, job.world, catalogue),
              scene_instances(std::move(instances))};
  report_progress(job.progress, 0.6);
  return scene;
}

/// For OBJ files, which have neither instances nor vertex colours.
Scene flat_scene_of(ExportJob& job, SceneGrouping grouping) {
  Scene scene = scene_of(job, grouping);
  scene.instances.fit_within(usual_copied_triangles);
  for (SceneNode& node : instance_nodes(std::exchange(scene.instances, {}), grouping)) {
    job.summary.triangles += node.meshes[0].triangles.size();
    scene.nodes.push_back(std::move(node));
  }
  fold_colors(scene.nodes);
  return scene;
}

void export_gltf(ExportJob& job) {
  require_writable(job.path);
  require_meshable(job.world);
  const MovingTargets targets = moving_targets_of(job);
  Scene scene = scene_of(job, SceneGrouping::by_object);
  scene.instances.fit_within(usual_shared_triangles);
  job.summary.triangles += scene.instances.triangles();
  write_gltf(job.world.city, std::move(scene), targets, job.path);
  job.summary.bytes = file_size(job.path);
}

void export_obj(ExportJob& job) {
  if (obj_folder_for(job.path) != job.path) require_writable(job.path);
  require_replaceable_folder(obj_folder_for(job.path));
  require_meshable(job.world);
  const MovingTargets targets = moving_targets_of(job);
  const WrittenObj written =
      write_obj(flat_scene_of(job, SceneGrouping::by_object), targets, job.path);
  job.summary.opens = written.file;
  job.summary.bytes = written.bytes;
}

/// USD has instances, but its common material has no vertex colours.
Scene usd_scene_of(ExportJob& job) {
  Scene scene = scene_of(job, SceneGrouping::by_object);
  scene.instances.fit_within(usual_shared_triangles);
  job.summary.triangles += scene.instances.triangles();
  fold_colors(scene.nodes);
  return scene;
}

LaunchSite mission_site_of(ExportJob& job, const std::vector<Solid>& solids) {
  const std::string file = job.options.mission.string();
  const MissionEnds ends = read_mission_ends(job.options.mission, job.world.city.origin);
  const Vec2 home = to_millimetre(plan_of(ends.home));
  const LaunchRequest request{home, Message("the home of {} ({},{})", file, home.x(), home.y()),
                              ends.rotation, ends.fixed_wing};
  const LaunchPad pad = place_launch_pad(job.world, solids, request, job.warnings);
  const double ground = job.world.terrain.height_at(home);
  if (std::abs(ends.home.z() - ground) > 1) {
    job.warnings.push_back(
        Message("{}: its home is at {:.1f} m and the ground there at {:.1f} m; it may be for "
                "another city or terrain",
                file, ends.home.z(), ground));
  }
  return {.pad = pad, .landing = ends.landing};
}

LaunchSite launch_site_of(ExportJob& job, const std::vector<Solid>& solids, bool local) {
  const auto& launch = job.options.launch;
  LaunchSite site;
  if (!job.options.mission.empty()) {
    site = mission_site_of(job, solids);
  } else if (launch) {
    const LaunchRequest request{*launch, Message("@launch {},{}", launch->x(), launch->y())};
    site.pad = place_launch_pad(job.world, solids, request, job.warnings);
  } else {
    site.pad = find_launch_pad(job.world, solids);
  }
  const LatLon& origin = job.world.city.origin;
  site.frame = local ? local_frame_at(site.pad.top(), origin) : ExportFrame{origin};
  return site;
}

void export_physics(ExportJob& job, ExportFormat format) {
  StagedFolder folder(job.path);
  if (format != ExportFormat::mjcf) require_meshable(job.world);
  const std::vector<Solid> solids = solids_of(job.world);
  const Autopilot autopilot = job.options.autopilot;
  // ArduPilot's plugin sends the pose in the world as the offset from home.
  const bool for_ardupilot = format == ExportFormat::sdf && autopilot == Autopilot::ardupilot;
  const LaunchSite site = launch_site_of(job, solids, job.options.local_origin || for_ardupilot);
  const ExportFrame& frame = site.frame;
  MovingTargets targets = moving_targets_of(job);
  for (MovingTarget& moving : targets) {
    for (TimedPose& sample : moving.track) sample.pose = frame.pose(sample.pose);
  }

  if (format == ExportFormat::sdf) {
    write_sdf(job.world, solids, flat_scene_of(job, SceneGrouping::by_tile), site, autopilot,
              targets, folder);
    job.summary.opens = job.path / "world.sdf";
  } else if (format == ExportFormat::usd) {
    write_usd(job.world, solids, usd_scene_of(job), site, targets, folder);
    job.summary.opens = job.path / "world.usda";
  } else {
    report_progress(job.progress, 0.5);
    write_mjcf(job.world, site, targets, folder);
    job.summary.opens = job.path / "world.xml";
  }
  job.summary.bytes = folder.commit();
  const LaunchPad pad = site.pad.in(frame);
  job.summary.launch = {pad.top(),   pad.spawn(),  heading_of(rotation_vector(pad.box.rotation)),
                        frame.place, frame.origin, frame.rotation};
}

void export_gis(ExportJob& job, ExportFormat format) {
  require_writable(job.path);
  const MovingTargets targets = moving_targets_of(job);
  report_progress(job.progress, 0.2);
  (format == ExportFormat::gpkg ? write_geopackage : write_geojson)(job.world, targets, job.path);
  job.summary.bytes = file_size(job.path);
}

/// The planner's height map of one solid.
OccupiedPatch occupied_patch_of(const Solid& solid, double resolution) {
  const Box2 box = grown(bounds_of(solid.footprint), 1e-6);
  const Eigen::Array2d first = (box.min() / resolution).array().floor();
  const Eigen::Array2i count = ((box.max() / resolution).array().ceil() - first).cast<int>();
  Grid tops(first * resolution, resolution, count.x(), count.y(),
            std::numeric_limits<float>::lowest());
  raise_to_solids(tops, {&solid, 1});
  return {std::move(tops), solid.bottom};
}

void export_occupancy(ExportJob& job, OccupancyFormat format) {
  require_writable(job.path);
  const World& world = job.world;
  const double resolution = job.options.resolution;
  std::vector<Solid> solids = solids_of(world);
  const OccupancyFrame frame =
      occupancy_frame(world, solids, resolution, job.options.ceiling, format);
  const std::span<const Solid> loose = std::ranges::partition(solids, std::not_fn(is_passed_under));
  const std::span<const Solid> stacked(solids.data(), solids.size() - loose.size());
  Occupancy occupancy = occupancy_under(
      height_map_of(world.terrain, stacked, town_extent_of(world.city), resolution), frame);
  occupy(occupancy, loose.size(),
         [&](std::size_t i) { return occupied_patch_of(loose[i], resolution); });
  report_progress(job.progress, 0.3);
  if (format == OccupancyFormat::octomap) {
    write_octomap(occupancy, job.path);
  } else {
    write_voxel_map(occupancy, world.city.origin, job.path);
    job.summary.bytes = file_size(voxel_placement_path(job.path));
  }
  job.summary.bytes += file_size(job.path);
  job.summary.grid = frame.bounds();
  job.summary.cells = frame.count;
  job.summary.occupied_cells = occupancy.occupied_cells();
  if (!job.options.targets.empty()) {
    job.warnings.emplace_back(
        "an occupancy grid holds nothing that moves, so the targets are left out; `spokecity "
        "targets` writes their tracks");
  }
}

std::optional<ExportFormat> export_format_of(const std::filesystem::path& path) {
  const std::string ending = ending_of(path);
  if (ending == ".gltf") return ExportFormat::gltf;
  const auto place = ending.empty() ? std::nullopt : find_name(ending, export_extensions);
  if (!place) return {};
  return static_cast<ExportFormat>(*place);
}

/// For an option that only some formats take.
auto of_formats(const ExportOptions& options, std::vector<ExportFormat> formats) {
  return [&options,
          formats = std::move(formats)](const Option& option) -> std::optional<Objection> {
    if (!options.format || std::ranges::count(formats, *options.format) > 0) return std::nullopt;
    const std::string format = choice_form<ExportFormat>(export_format_names).text(*options.format);
    return Objection{Message("{} has no effect on @format {}", option.label(), format), false};
  };
}

}  // namespace

std::string_view export_extension(ExportFormat format) {
  return name_of(format, export_extensions);
}

OptionTable options_of(ExportOptions& options) {
  const auto of_grids = of_formats(options, {ExportFormat::octomap, ExportFormat::voxel});
  const auto of_physics =
      of_formats(options, {ExportFormat::sdf, ExportFormat::mjcf, ExportFormat::usd});
  return {
      {"format", options.format, choice_form<ExportFormat>(export_format_names),
       "sdf, mjcf and usd write a folder. The others may be told by the output's ending: .glb, "
       ".obj, .gpkg, .geojson, .bt or .3dmap"},
      {"duration", options.duration, seconds_form(), "Of the targets' tracks"},
      {"rate", options.rate, number_form("HZ", sample_rate_range), "Poses a second in the tracks"},
      {"seed", options.seed, unsigned_form(), "For targets that move at random"},
      Option("resolution", options.resolution, metres_form(),
             "octomap and voxel: the side of a cell")
          .objecting(of_grids),
      Option("ceiling", options.ceiling, metres_form(Range{0, 20'000, "m"}),
             "octomap and voxel: free space above the highest ground")
          .objecting(of_grids),
      Option("launch", options.launch, place_form(),
             "sdf, mjcf and usd: the launch pad's place, in metres; by default open ground near "
             "the centre")
          .objecting(of_physics),
      Option("mission", options.mission, file_form(FileUse::read),
             "sdf, mjcf and usd: put the pad at this mission's home, facing the way it sets out")
          .objecting(of_physics),
      Option("local_origin", options.local_origin, switch_form(),
             "sdf, mjcf and usd: put the pad at 0,0,0, with y to true north")
          .objecting(of_physics),
      Option("autopilot", options.autopilot, choice_form<Autopilot>(autopilot_names),
             "sdf: ardupilot gets steps of 1 ms and a local origin")
          .objecting(of_formats(options, {ExportFormat::sdf}))};
}

ExportFormat export_format_for(const std::filesystem::path& path, const ExportOptions& options) {
  check_values_of(options);
  const auto named = export_format_of(path);
  if (!named && !options.format) {
    throw InputError("{}: its name does not tell the format; give @format {}", path.string(),
                     list_of_choices(export_format_names));
  }
  if (named && options.format && named != options.format) {
    throw InputError("{}: that is a name for {}, and @format is {}; change one of them",
                     path.string(), name_of(*named, export_format_names),
                     name_of(*options.format, export_format_names));
  }
  if (options.launch && !options.mission.empty()) {
    throw InputError("@mission and @launch both place the launch pad; give one of them");
  }
  require_within("@duration", options.duration, 1 / options.rate, latest_target_time, "s");
  // One that is merely too fine is refused later, with the resolution that fits the city.
  const bool too_fine = options.resolution > 0 && options.resolution < 0.01;
  if (!too_fine) require_valid_resolution(options.resolution);
  return named ? *named : *options.format;
}

ExportSummary export_world(const World& world, const std::filesystem::path& path,
                           const ExportOptions& options, Warnings& warnings,
                           const Progress& progress) {
  const ExportFormat format = export_format_for(path, options);
  ExportJob job{world, path, options, warnings, progress, {.opens = path}};
  switch (format) {
    case ExportFormat::gltf:
      export_gltf(job);
      break;
    case ExportFormat::obj:
      export_obj(job);
      break;
    case ExportFormat::sdf:
    case ExportFormat::mjcf:
    case ExportFormat::usd:
      export_physics(job, format);
      break;
    case ExportFormat::gpkg:
    case ExportFormat::geojson:
      export_gis(job, format);
      break;
    case ExportFormat::octomap:
      export_occupancy(job, OccupancyFormat::octomap);
      break;
    case ExportFormat::voxel:
      export_occupancy(job, OccupancyFormat::voxel);
      break;
  }
  report_progress(progress, 1);
  return std::move(job.summary);
}

}  // namespace spokecity
