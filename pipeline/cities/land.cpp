#include "pipeline/cities/land.h"

#include "formats/files/staged_set.h"
#include "formats/terrain/grid_file.h"
#include "formats/terrain/sea_level_tag.h"

namespace spokecity {
namespace {

LandOptions land_options_of(const TerrainOptions& options) {
  check_values_of(options);
  LandOptions land = options.land;
  land.size = to_millimetre(land.size);
  return land;
}

}  // namespace

OptionTable options_of(TerrainOptions& options) {
  LandOptions& land = options.land;
  return {
      {"seed", land.seed, unsigned_form(), "The same seed and options give the same land"},
      {"size", land.size, extent_form(land_side_range), "The land's sides in metres"},
      {"resolution", land.resolution, metres_form(),
       "The side of a cell (default: 1/800 of the longer side, in whole metres)"},
      {"relief", land.relief, metres_form(relief_range),
       "The highest point (default: 4% of the shorter side, up to 2000)"},
      {"sea", land.sea, number_form("SHARE", sea_share_range), "How much of it is sea"},
      {"erosion", land.erosion, number_form("FACTOR", erosion_range), "How deeply rivers have cut"},
      {"origin", options.origin, origin_form(), "Where its middle lies, in WGS84 degrees"}};
}

void require_valid(const TerrainOptions& options) {
  check_land_options(land_options_of(options));
}

MadeLand make_land(const TerrainOptions& options, const Progress& progress) {
  Grid heights = eroded_land(land_options_of(options), progress);
  Drainage drainage = drainage_of(heights, 0, 0);
  std::vector<River> rivers = rivers_of(drainage, usual_river_area(heights.bounds()));
  return {std::move(heights), std::move(drainage.areas), std::move(rivers)};
}

void require_land_files(const std::filesystem::path& file, const std::filesystem::path& flow_file,
                        const Message& name) {
  require_geotiff_name(file);
  require_writable(file);
  if (flow_file.empty()) return;
  require_geotiff_name(flow_file);
  require_writable(flow_file);
  if (is_same_place(flow_file, file)) {
    throw InputError("@flow and {} both name {}; give two files", name, file.string());
  }
}

void write_land(const MadeLand& land, const TerrainOptions& options,
                const std::filesystem::path& file, const std::filesystem::path& flow_file) {
  StagedSet files;
  StagedFile heights(file);
  write_grid(land.heights, options.origin, heights);
  if (options.land.sea > 0) add_sea_level_tag(heights, 0);
  heights.commit();
  if (!flow_file.empty()) {
    StagedFile flow(flow_file);
    write_grid(land.drained_areas, options.origin, flow, "square metre");
    flow.commit();
  }
  files.commit();
}

}  // namespace spokecity
