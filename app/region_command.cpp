#include "app/cli/command.h"
#include "formats/files/file_io.h"
#include "pipeline/cities/region.h"
#include "pipeline/reports/city_reports.h"

namespace spokecity {
namespace {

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
    MadeRegion made = make_region(options_, warnings, progress("settling"));
    if (!made.failure.empty()) {
      if (json) print(Report().count("towns_that_fit", made.region.towns_that_fit));
      return no_answer(made.failure);
    }
    World& world = made.region.world;
    world.city.generator = respelled(world.city.generator, typed);
    write_new_world(world, output_);
    Report report = new_world_report(output_);
    add_region(report, made);
    print(report);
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
