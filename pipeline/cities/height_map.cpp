#include "pipeline/cities/height_map.h"

#include "formats/terrain/grid_file.h"
#include "planner/height_map.h"

namespace spokecity {

OptionTable options_of(HeightMapOptions& options) {
  return {{"resolution", options.resolution, metres_form(), "The side of a cell"}};
}

void require_valid(const HeightMapOptions& options) {
  require_valid_resolution(options.resolution);
}

Grid make_height_map(const World& world, const HeightMapOptions& options) {
  return height_map_of(world, options.resolution);
}

void write_height_map(const Grid& map, const LatLon& origin, const std::filesystem::path& file) {
  require_geotiff_name(file);
  StagedFile staged(file);
  write_grid(map, origin, staged);
  staged.commit();
}

}  // namespace spokecity
