#include "app/cli/report.h"
#include "app/tasks/city_flags.h"
#include "formats/files/file_io.h"
#include "formats/terrain/grid_file.h"
#include "planner/height_map.h"

namespace spokecity {
namespace {

class HeightmapCommand : public Command {
 public:
  void declare(Flags& flags) override {
    city_.declare(flags).required();
    flags.add("-o,--output", "FILE.tif", output_, "The GeoTIFF to write: elevations in metres")
        .required();
    flags.add("--resolution", "METRES", resolution_, "The side of a cell");
    flags.add_json(json_);
    flags.add_example("spokecity heightmap town.cit -o map.tif --resolution 2");
  }

  void check() override {
    require_valid_resolution(resolution_);
    require_geotiff_name(output_);
    city_.check();
  }

  int run() override {
    require_writable(output_);
    const World world = city_.load();
    const Grid map = height_map_of(world, resolution_);
    StagedFile file(output_);
    write_grid(map, world.city.origin, file);
    file.commit();

    const auto [lowest, highest] = std::ranges::minmax(map.values);
    Report()
        .text("file", output_.string())
        .count("columns", map.columns)
        .count("rows", map.rows)
        .number("resolution", map.spacing, "m")
        .number("lowest", lowest, "m")
        .number("highest", highest, "m")
        .print(json_);
    return exit_done;
  }

 private:
  CityFlags city_;
  std::filesystem::path output_;
  double resolution_ = 1;
  bool json_ = false;
};

const bool heightmap_registered = register_command(
    "heightmap", "Write a GeoTIFF in which no cell is lower than anything that touches it",
    std::make_unique<HeightmapCommand>());

}  // namespace
}  // namespace spokecity
