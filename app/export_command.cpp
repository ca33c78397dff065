#include "app/cli/city_command.h"
#include "formats/targets/target_file.h"
#include "pipeline/reports/output_reports.h"

namespace spokecity {
namespace {

class ExportCommand : public CityCommand {
  std::filesystem::path output_;
  std::filesystem::path targets_;
  ExportOptions options_;

  OptionTable own_options() override {
    OptionTable table = joined(
        {{output_option(output_, "PATH", "A file, or a folder for sdf, mjcf and usd"),
          {"targets", targets_, file_form(FileUse::read, "FILE.tgt"), "Moving targets to include"}},
         options_of(options_)});
    for (const char* name : {"duration", "rate", "seed"})
      option_named(table, name).needs("targets");
    return table;
  }

  void check_own() override { options_.format = export_format_for(output_, options_); }

  int run() override {
    if (!targets_.empty()) options_.targets = read_targets(targets_);
    print(export_report(export_world(load_city(), output_, options_, warnings, progress("export")),
                        options_));
    return exit_done;
  }
};

const bool export_registered =
    register_command<ExportCommand>({"export",
                                     "Write a city and its targets for another simulator or a GIS",
                                     {"spokecity export town.cit -o town.glb --targets traffic.tgt",
                                      "spokecity export town.cit --format sdf -o town-gazebo",
                                      "spokecity export town.cit --format usd -o town-isaac "
                                      "--mission flight.plan --local-origin"}});

}  // namespace
}  // namespace spokecity
