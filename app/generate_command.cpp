#include <algorithm>

#include "app/cli/report.h"
#include "app/cli/terminal.h"
#include "app/tasks/generate_world.h"
#include "app/tasks/generator_output.h"
#include "formats/files/file_io.h"

namespace spokecity {
namespace {

class GenerateCommand : public Command {
 public:
  void declare(Flags& flags) override {
    flags.add("-o,--output", "FILE.cit", output_, "The city; its ground is written beside it")
        .required();
    declare_options(flags, generate_options(), given_);
    flags.add_json(json_);
    flags.add_example("spokecity generate --seed 7 --size 2000x1500 --rings 2 -o town.cit");
  }

  void check() override { check_generate_settings(given_); }

  int run() override {
    require_writable(output_);
    Warnings warnings;
    World world = generate_world(given_, warnings, progress_line("generating"));
    Report report = write_generated_world(world, output_);
    print_warnings(warnings);

    const City& city = world.city;
    report.count("neighborhoods", city.neighborhoods.size())
        .count("roads", city.roads.size())
        .count("buildings", city.buildings.size())
        .count("flat_buildings", city.flat_buildings.size())
        .count("trees", city.trees.size())
        .number("tallest_building", tallest_building(city), "m", 1)
        .print(json_);
    return exit_done;
  }

 private:
  std::filesystem::path output_;
  Settings given_;
  bool json_ = false;
};

const bool generate_registered = register_command("generate", "Make a seeded city on terrain",
                                                  std::make_unique<GenerateCommand>());

}  // namespace
}  // namespace spokecity
