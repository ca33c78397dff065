#include <algorithm>

#include "app/cli/report.h"
#include "app/cli/terminal.h"
#include "app/tasks/city_size.h"
#include "app/tasks/ground.h"
#include "citygen/land/eroded_land.h"
#include "citygen/land/rivers.h"
#include "formats/files/file_io.h"
#include "formats/terrain/grid_file.h"
#include "formats/terrain/sea_level_tag.h"

namespace spokecity {
namespace {

class TerrainCommand : public Command {
 public:
  void declare(Flags& flags) override {
    flags.add("-o,--output", "FILE.tif", output_, "Heights in metres; the sea is 0").required();
    flags.add("--seed", "N", options_.seed, "The same seed and options give the same land");
    flags.add("--size", "EASTxNORTH", size_,
              "The land's extent in metres, from 500 to 200000 a side");
    flags.add("--resolution", "METRES", resolution_,
              "The side of a cell (default: 1/800 of the longer side, in whole metres)");
    flags.add("--relief", "METRES", options_.relief,
              "The highest point (default: 4% of the shorter side, up to 2000)");
    flags.add("--sea", "SHARE", options_.sea, "How much of it is sea, from 0 to 0.9");
    flags.add("--erosion", "FACTOR", options_.erosion, "How deeply rivers have cut, from 0 to 10");
    flags.add("--origin", "LAT,LON", origin_text_, "Where its middle lies, in WGS84 degrees");
    flags.add("--flow", "FILE.tif", flow_,
              "Also write the square metres that drain through each cell: the rivers");
    flags.add_json(json_);
    flags.add_example("spokecity terrain --seed 3 --size 30000x20000 --relief 900 -o land.tif");
  }

  void check() override {
    options_.size = to_millimetre(parse_city_size(size_));
    options_.resolution = resolution_.value_or(std::max(
        1.0, std::floor(std::min(options_.size.maxCoeff() / 800, options_.size.minCoeff() / 32))));
    check_land_options(options_);
    origin_ = parse_origin(origin_text_);
    require_geotiff_name(output_);
    require_writable(output_);
    if (!flow_.empty()) {
      require_geotiff_name(flow_);
      require_writable(flow_);
      if (is_same_place(flow_, output_)) {
        throw InputError("--flow and --output both name {}; give two files", output_.string());
      }
    }
  }

  int run() override {
    const Grid land = eroded_land(options_, progress_line("eroding"));
    const Drainage drainage = drainage_of(land, 0, 0);
    StagedFile file(output_);
    write_grid(land, origin_, file);
    if (options_.sea > 0) add_sea_level_tag(file, 0);
    file.finish();
    if (!flow_.empty()) {
      StagedFile flow(flow_);
      write_grid(drainage.areas, origin_, flow, "square metre");
      flow.commit();
    }
    file.commit();

    const std::vector<River> rivers = rivers_of(drainage, usual_river_area(land.bounds()));
    double river_length = 0;
    for (const River& river : rivers) river_length += length_of(river.points);
    const auto sea_cells = static_cast<double>(std::ranges::count(land.values, 0.0F));
    Report()
        .text("terrain", output_.string())
        .count("columns", land.columns)
        .count("rows", land.rows)
        .number("resolution", land.spacing, "m")
        .number("highest", std::ranges::max(land.values), "m", 1)
        .number("sea_share", sea_cells / static_cast<double>(land.values.size()))
        .count("rivers", rivers.size())
        .number("river_length", river_length, "m", 0)
        .print(json_);
    return exit_done;
  }

 private:
  std::filesystem::path output_;
  std::filesystem::path flow_;
  LandOptions options_;
  std::string size_ = "20000x20000";
  std::optional<double> resolution_;
  std::string origin_text_ = "0,0";
  LatLon origin_;
  bool json_ = false;
};

const bool terrain_registered =
    register_command("terrain", "Make seeded, eroded land with rivers and a coast, as a GeoTIFF",
                     std::make_unique<TerrainCommand>());

}  // namespace
}  // namespace spokecity
