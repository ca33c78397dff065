#include "app/cli/command.h"
#include "formats/files/file_io.h"
#include "pipeline/cities/brush.h"
#include "pipeline/cities/ground.h"
#include "pipeline/cities/scenery.h"
#include "pipeline/reports/city_reports.h"

namespace spokecity {
namespace {

class BrushCommand : public Command {
  std::filesystem::path city_;
  std::filesystem::path output_;
  BrushOptions options_;

  OptionTable options() override {
    return joined({{Option("city", city_, city_file_form(FileUse::read), "A Voronoi city")
                        .argument()
                        .required(),
                    output_option(output_, city_file_form(FileUse::written),
                                  "The changed city; its ground is written beside it")},
                   options_of(options_)});
  }

  void check() override { require_valid(options_); }

  int run() override {
    require_writable(output_);
    World world = load_world(city_, {}, warnings);
    const RebuiltDistricts rebuilt = brush_world(world, options_);
    save_world(std::move(world), output_);
    print(new_world_report(output_).count("rebuilt_districts", rebuilt.districts.size()));
    return exit_done;
  }
};

const bool brush_registered = register_command<BrushCommand>(
    {"brush",
     "Paint a Voronoi city's elevation, affluence or walls, and rebuild its districts",
     {"spokecity brush town.cit --layer affluence --at 0,0 --at 300,0 --amount 0.3 -o rich.cit"}});

}  // namespace
}  // namespace spokecity
