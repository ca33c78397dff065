#include <algorithm>

#include "app/cli/command.h"
#include "pipeline/cities/land.h"

namespace spokecity {
namespace {

class TerrainCommand : public Command {
  std::filesystem::path output_;
  std::filesystem::path flow_;
  TerrainOptions options_;

  OptionTable options() override {
    return joined({{output_option(output_, "FILE.tif", "Heights in metres; the sea is 0")},
                   options_of(options_),
                   {{"flow", flow_, file_form(FileUse::written, "FILE.tif"),
                     "Also write the square metres that drain through each cell: the rivers"}}});
  }

  void check() override {
    require_valid(options_);
    require_land_files(output_, flow_, "@output");
  }

  int run() override {
    const MadeLand made = make_land(options_, progress("eroding"));
    write_land(made, options_, output_, flow_);

    const Grid& land = made.heights;
    double river_length = 0;
    for (const River& river : made.rivers) river_length += length_of(river.points);
    const auto sea_cells = static_cast<double>(std::ranges::count(land.values, 0.0F));
    print(Report()
              .text("terrain", output_.string())
              .count("columns", land.columns)
              .count("rows", land.rows)
              .number("resolution", land.spacing, "m")
              .number("highest", std::ranges::max(land.values), "m", 1)
              .number("sea_share", sea_cells / static_cast<double>(land.values.size()))
              .count("rivers", made.rivers.size())
              .number("river_length", river_length, "m", 0));
    return exit_done;
  }
};

const bool terrain_registered = register_command<TerrainCommand>(
    {"terrain",
     "Make seeded, eroded land with rivers and a coast, as a GeoTIFF",
     {"spokecity terrain --seed 3 --size 30000x20000 --relief 900 -o land.tif"}});

}  // namespace
}  // namespace spokecity
