#include <fmt/format.h>

#include <algorithm>

#include "app/cli/report.h"
#include "app/cli/terminal.h"
#include "app/tasks/generator_output.h"
#include "app/tasks/region_world.h"
#include "formats/files/file_io.h"

namespace spokecity {
namespace {

std::string too_few_towns(const RegionOptions& options, int fit) {
  if (fit == 0) {
    return fmt::format(
        "0 of the {} towns fit: the land is all too steep or too wet; give other "
        "terrain, or a smaller --town-size",
        options.towns);
  }
  return fmt::format(
      "only {} of the {} towns fit on this land, at least {} m apart and each within {} m of "
      "another; give --towns {} with these spacings, a smaller --min-spacing or a larger "
      "--max-spacing",
      fit, options.towns, options.min_spacing, options.max_spacing, fit);
}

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
 public:
  void declare(Flags& flags) override {
    flags.add("-o,--output", "FILE.cit", output_, "The region; its ground is written beside it")
        .required();
    declare_options(flags, region_option_specs(), given_);
    flags.add_json(json_);
    flags.add_example(
        "spokecity region --terrain land.tif --towns 8 --min-spacing 2500 "
        "--max-spacing 7000 -o region.cit");
  }

  void check() override { check_region_settings(given_); }

  int run() override {
    require_writable(output_);
    Warnings warnings;
    auto [options, region] = make_region(given_, warnings, progress_line("settling"));
    print_warnings(warnings);
    if (region.towns_that_fit < options.towns) {
      fmt::print(stderr, "spokecity: {}\n", too_few_towns(options, region.towns_that_fit));
      if (json_) Report().count("towns_that_fit", region.towns_that_fit).print(true);
      return exit_no_answer;
    }
    World& world = region.world;
    write_generated_world(world, output_)
        .numbers("size", {options.size.x(), options.size.y()}, "m", 0)
        .number("min_spacing", options.min_spacing, "m", 0)
        .number("max_spacing", options.max_spacing, "m", 0)
        .count("rivers", region.rivers)
        .number("highway_length", region.highway_length, "m", 0)
        .count("road_networks", region.road_networks)
        .count("buildings", world.city.buildings.size())
        .count("trees", world.city.trees.size())
        .list("towns", town_reports(world))
        .print(json_);
    return exit_done;
  }

 private:
  std::filesystem::path output_;
  Settings given_;
  bool json_ = false;
};

const bool region_registered =
    register_command("region", "Settle land with towns, territories and the roads between them",
                     std::make_unique<RegionCommand>());

}  // namespace
}  // namespace spokecity
