#include "app/cli/terminal.h"
#include "app/site_command.h"
#include "formats/flight/trajectory_file.h"
#include "formats/targets/target_file.h"
#include "pipeline/reports/path_reports.h"

namespace spokecity {
namespace {

class CheckCommand : public SiteCommand {
  std::filesystem::path path_;
  CheckOptions options_;
  std::filesystem::path targets_;
  ApproachOptions approach_;

  OptionTable own_options() override {
    return joined({{Option("path", path_, file_form(FileUse::read, "PATH.csv"),
                           "Columns east, north and up, in metres, and any time in seconds")
                        .argument()
                        .required()},
                   options_of(options_),
                   {{"targets", targets_, file_form(FileUse::read, "FILE.tgt"),
                     "Find a timed table's nearest approach to these moving targets"}},
                   all_only_if(
                       options_of(approach_), [this] { return !targets_.empty(); },
                       "has no effect without @targets")});
  }

  void check_own() override { require_valid(options_); }

  int run() override {
    const Trajectory table = read_trajectory(path_, warnings);
    const FlightSite site(city_file, ground, warnings);
    const CheckedPath checked = check_path(site, table.path, options_, warnings);
    std::optional<NearestTarget> nearest;
    if (!targets_.empty()) {
      nearest = approach_to_targets(site, table, read_targets(targets_), approach_, warnings);
    }
    print(check_report(table, checked, nearest, spell_as_flag));
    return checked.score.safe() ? exit_done : exit_no_answer;
  }
};

const bool check_registered = register_command<CheckCommand>(
    {"check",
     "Score any path exactly; the exit status is 1 if it is unsafe",
     {"spokecity check town.cit path.csv --vehicle fixed-wing --ceiling 120"}});

}  // namespace
}  // namespace spokecity
