#include "app/cli/terminal.h"
#include "app/site_command.h"
#include "app/summaries.h"
#include "formats/flight/trajectory_file.h"
#include "formats/targets/target_file.h"
#include "pipeline/planning/check.h"
#include "pipeline/planning/trajectory.h"

namespace spokecity {
namespace {

Report encounter_report(const Encounter& encounter, const std::string& object) {
  Report report;
  report.text("object", object).text("kind", name_of(encounter.obstacle.kind, obstacle_kind_names));
  if (encounter.obstacle.id != 0) report.count("id", encounter.obstacle.id);
  return report.numbers("point", {encounter.point.begin(), encounter.point.end()}, "m")
      .count("after_row", encounter.segment + 1);
}

Report approach_report(const Approach& approach, const std::vector<Target>& targets) {
  return Report()
      .number("distance", approach.distance, "m")
      .number("time", approach.time, "s")
      .count("target", approach.target + 1)
      .text("kind", name_of(targets[approach.target].kind, target_kind_names))
      .numbers("point", {approach.point.begin(), approach.point.end()}, "m");
}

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
    const Path& path = table.path;
    const FlightSite site(city_file, ground, warnings);
    const CheckedPath checked = check_path(site, path, options_, warnings);
    const PathScore& score = checked.score;
    Report report;
    report.truth("safe", score.safe())
        .group("first_collision",
               score.collision ? encounter_report(*score.collision, checked.hit_object) : Report());
    add_score(report, path, score, true);
    if (table.timed()) add_timing(report, score_timing(table));
    if (!targets_.empty()) {
      const std::vector<Target> targets = read_targets(targets_);
      const Approach approach = approach_to_targets(site, table, targets, approach_, warnings);
      report.group("nearest_approach", approach_report(approach, targets));
    }
    std::vector<Report> faults(score.faults.size());
    for (std::size_t i = 0; i < faults.size(); ++i)
      faults[i].text("fault", score.faults[i].text(spell_as_flag));
    print(report.group("nearest", encounter_report(score.nearest, checked.nearest_object))
              .list("faults", std::move(faults)));
    return score.safe() ? exit_done : exit_no_answer;
  }
};

const bool check_registered = register_command<CheckCommand>(
    {"check",
     "Score any path exactly; the exit status is 1 if it is unsafe",
     {"spokecity check town.cit path.csv --vehicle fixed-wing --ceiling 120"}});

}  // namespace
}  // namespace spokecity
