#include "app/cli/city_command.h"
#include "formats/files/file_io.h"
#include "formats/terrain/grid_file.h"
#include "pipeline/cities/height_map.h"

namespace spokecity {
namespace {

class HeightmapCommand : public CityCommand {
  std::filesystem::path output_;
  HeightMapOptions options_;

  OptionTable own_options() override {
    return joined(
        {{output_option(output_, "FILE.tif", "The GeoTIFF to write: elevations in metres")},
         options_of(options_)});
  }

  void check_own() override {
    require_valid(options_);
    require_geotiff_name(output_);
  }

  int run() override {
    require_writable(output_);
    const World world = load_city();
    const Grid map = make_height_map(world, options_);
    write_height_map(map, world.city.origin, output_);
    const auto [lowest, highest] = std::ranges::minmax(map.values);
    print(Report()
              .text("file", output_.string())
              .count("columns", map.columns)
              .count("rows", map.rows)
              .number("resolution", map.spacing, "m")
              .number("lowest", lowest, "m")
              .number("highest", highest, "m"));
    return exit_done;
  }
};

const bool heightmap_registered = register_command<HeightmapCommand>(
    {"heightmap",
     "Write a GeoTIFF in which no cell is lower than anything that touches it",
     {"spokecity heightmap town.cit -o map.tif --resolution 2"}});

}  // namespace
}  // namespace spokecity
