#include "app/cli/city_command.h"
#include "formats/files/file_io.h"
#include "formats/targets/target_file.h"
#include "pipeline/map/bare_terrain.h"
#include "pipeline/map/tracks_table.h"
#include "pipeline/reports/output_reports.h"

namespace spokecity {
namespace {

class MapCommand : public CityCommand {
  std::filesystem::path output_;
  Paths paths_;
  std::filesystem::path tracks_;
  std::filesystem::path targets_;
  MapOptions options_;
  bool bare_ = false;  ///< The argument is a terrain file, and has joined the ground's tiles.

  OptionTable options() override {
    OptionTable table = CityCommand::options();
    option_named(table, "city").help = "The city, or an elevation raster to draw alone";
    return table;
  }

  OptionTable own_options() override {
    const auto table_file = file_form(FileUse::read, "FILE.csv");
    OptionTable table = joined(
        {{output_option(output_, "FILE", "The figure: .svg, .png or .pdf"),
          {"path", paths_, table_file, "A planned path or a flight log to draw; repeatable"},
          {"tracks", tracks_, table_file, "Tracks to draw, as `spokecity targets` writes them"},
          {"targets", targets_, file_form(FileUse::read, "FILE.tgt"),
           "Targets whose tracks to draw"}},
         options_of(options_)});
    for (const char* name : {"duration", "seed"}) option_named(table, name).needs("targets");
    return table;
  }

  void check_own() override {
    figure_format_of(output_);
    require_valid(options_);
    if (bare_ || !is_terrain_file(city_file)) return;
    bare_ = true;
    ground.terrain.insert(ground.terrain.begin(), city_file);
  }

  World load_subject() {
    if (!bare_) return load_city();
    BareTerrain bare = read_bare_terrain(ground, options_.window, warnings);
    options_.survey = bare.survey;
    return std::move(bare.world);
  }

  int run() override {
    const World world = load_subject();
    require_writable(output_);
    options_.paths = read_map_paths(paths_);
    if (!tracks_.empty()) options_.tracks = read_map_tracks(tracks_);
    if (!targets_.empty()) options_.targets = read_targets(targets_);
    const MapFigure figure = draw_map(world, figure_format_of(output_), options_, warnings);
    write_file(output_, figure.bytes);
    print(map_report(figure, json));
    return exit_done;
  }
};

const bool map_registered = register_command<MapCommand>(
    {"map",
     "Draw a city or a terrain file as a figure: SVG, PNG or PDF",
     {"spokecity map town.cit --path path.csv --hide contours,trees -o map.pdf",
      "spokecity map land.tif -o land.png"}});

}  // namespace
}  // namespace spokecity
