#include "app/cli/terminal.h"
#include "app/site_command.h"
#include "app/summaries.h"
#include "formats/flight/path_file.h"
#include "pipeline/planning/check.h"

namespace spokecity {
namespace {

Report encounter_report(const Encounter& encounter, const std::string& object) {
  Report report;
  report.text("object", object).text("kind", name_of(encounter.obstacle.kind, obstacle_kind_names));
  if (encounter.obstacle.id != 0) report.count("id", encounter.obstacle.id);
  return report.numbers("point", {encounter.point.begin(), encounter.point.end()}, "m")
      .count("after_row", encounter.segment + 1);
}

class CheckCommand : public SiteCommand {
  std::filesystem::path path_;
  CheckOptions options_;

  OptionTable own_options() override {
    return joined({{Option("path", path_, file_form(FileUse::read, "PATH.csv"),
                           "Columns east, north and up, in metres")
                        .argument()
                        .required()},
                   options_of(options_)});
  }

  void check_own() override { require_valid(options_); }

  int run() override {
    const Path path = read_path(path_);
    const CheckedPath checked =
        check_path(FlightSite(city_file, ground, warnings), path, options_, warnings);
    const PathScore& score = checked.score;
    Report report;
    report.truth("safe", score.safe())
        .group("first_collision",
               score.collision ? encounter_report(*score.collision, checked.hit_object) : Report());
    add_score(report, path, score, true);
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
