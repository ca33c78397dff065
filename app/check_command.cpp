#include "app/tasks/planning/check_task.h"
#include "app/tasks/planning/rule_options.h"
#include "formats/flight/path_file.h"

namespace spokecity {
namespace {

class CheckCommand : public Command {
 public:
  void declare(Flags& flags) override {
    site_.declare(flags, check_options());
    flags.add("path", "PATH.csv", path_, "Columns east, north and up, in metres").required();
    flags.add_json(json_);
    flags.add_example("spokecity check town.cit path.csv --vehicle fixed-wing --ceiling 120");
  }

  void check() override {
    flight_rules_from({check_options(), site_.given});
    site_.check_ground();
  }

  int run() override {
    const Path path = read_path(path_);
    const CheckedPath checked = check_over(FlightSite(site_), path, site_.given);
    checked.report.print(json_);
    return checked.score.safe() ? exit_done : exit_no_answer;
  }

 private:
  SiteFlags site_;
  std::filesystem::path path_;
  bool json_ = false;
};

const bool check_registered =
    register_command("check", "Score any path exactly; the exit status is 1 if it is unsafe",
                     std::make_unique<CheckCommand>());

}  // namespace
}  // namespace spokecity
