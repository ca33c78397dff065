#include "app/cli/city_command.h"
#include "formats/files/file_io.h"
#include "formats/terrain/grid_file.h"
#include "planner/height_map.h"

namespace spokecity {
namespace {

class HeightmapCommand : public CityCommand {
  std::filesystem::path output_;
  double resolution_ = 1;

  OptionTable own_options() override {
    return {output_option(output_, "FILE.tif", "The GeoTIFF to write: elevations in metres"),
            {"resolution", resolution_, metres_form(), "The side of a cell"}};
  }

  void check_own() override {
    require_valid_resolution(resolution_);
    require_geotiff_name(output_);
  }

  int run() override {
    require_writable(output_);
    const World world = load_city();
    const Grid map = height_map_of(world, resolution_);
    StagedFile file(output_);
    write_grid(map, world.city.origin, file);
    file.commit();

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
