#include <algorithm>

#include "app/cli/command.h"
#include "app/summaries.h"
#include "formats/files/file_io.h"
#include "pipeline/cities/region.h"

namespace spokecity {
namespace {

std::vector<Report> town_reports(const World& world) {
  std::vector<Report> towns;
  for (const Place& place : world.city.places) {
    towns.emplace_back()
        .text("name", place.name)
        .number("east", place.position.x(), "m", 0)
        .number("north", place.position.y(), "m", 0)
        .number("up", world.terrain.height_at(place.position), "m", 0)
        .count("buildings", std::ranges::count(world.city.buildings, place.neighborhood,
                                               &Building::neighborhood));
  }
  return towns;
}

class RegionCommand : public Command {
  std::filesystem::path output_;
  RegionOptions options_;

  OptionTable options() override {
    return joined({{output_option(output_, city_file_form(FileUse::written),
                                  "The region; its ground is written beside it")},
                   options_of(options_)});
  }

  void check() override { require_valid(options_); }

  int run() override {
    require_writable(output_);
    auto [options, region, failure] = make_region(options_, warnings, progress("settling"));
    if (!failure.empty()) {
      if (json) print(Report().count("towns_that_fit", region.towns_that_fit));
      return no_answer(failure);
    }
    World& world = region.world;
    world.city.generator = respelled(world.city.generator, typed);
    write_new_world(world, output_);
    print(new_world_report(output_)
              .numbers("size", {options.size.x(), options.size.y()}, "m", 0)
              .number("min_spacing", options.min_spacing, "m", 0)
              .number("max_spacing", options.max_spacing, "m", 0)
              .count("rivers", region.rivers)
              .number("highway_length", region.highway_length, "m", 0)
              .count("road_networks", region.road_networks)
              .count("buildings", world.city.buildings.size())
              .count("trees", world.city.trees.size())
              .list("towns", town_reports(world)));
    return exit_done;
  }
};

const bool region_registered = register_command<RegionCommand>(
    {"region",
     "Settle land with towns, territories and the roads between them",
     {"spokecity region --terrain land.tif --towns 8 --min-spacing 2500 --max-spacing 7000 -o "
      "region.cit"}});

}  // namespace
}  // namespace spokecity
