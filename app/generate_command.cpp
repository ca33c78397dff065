#include "app/cli/command.h"
#include "formats/files/file_io.h"
#include "pipeline/cities/generate.h"
#include "pipeline/reports/city_reports.h"

namespace spokecity {
namespace {

class GenerateCommand : public Command {
  std::filesystem::path output_;
  GenerateOptions options_;

  OptionTable options() override {
    return joined({{output_option(output_, city_file_form(FileUse::written),
                                  "The city; its ground is written beside it")},
                   options_of(options_)});
  }

  void check() override { require_valid(options_); }

  int run() override {
    require_writable(output_);
    World world = generate_world(options_, warnings, progress("generating"));
    City& city = world.city;
    city.generator = respelled(city.generator, typed);
    write_new_world(world, output_);
    print(new_world_report(output_)
              .count("neighborhoods", city.neighborhoods.size())
              .count("roads", city.roads.size())
              .count("buildings", city.buildings.size())
              .count("flat_buildings", city.flat_buildings.size())
              .count("trees", city.trees.size())
              .count("props", city.props.size())
              .count("bridges", count_bridges(city))
              .number("tallest_building", tallest_building(city), "m", 1));
    return exit_done;
  }
};

const bool generate_registered = register_command<GenerateCommand>(
    {"generate",
     "Make a seeded city on terrain",
     {"spokecity generate --seed 7 --size 2000x1500 --rings 2 -o town.cit"}});

}  // namespace
}  // namespace spokecity
