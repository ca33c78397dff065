#include "app/tasks/planning/plan_task.h"
#include "formats/files/file_io.h"
#include "formats/flight/path_file.h"

namespace spokecity {
namespace {

class PlanCommand : public Command {
 public:
  void declare(Flags& flags) override {
    flags.add("-o,--output", "FILE.csv", output_, "The path to write").required();
    site_.declare(flags, plan_options());
    flags.add_json(json_);
    flags.add_example("spokecity plan town.cit --start -900,-900,60 --goal 900,900,60 -o path.csv");
  }

  void check() override {
    check_plan_settings(site_.given);
    site_.check_ground();
  }

  int run() override {
    require_writable(output_);
    const PlannedPath planned = plan_over(FlightSite(site_), site_.given);
    if (planned.result.found()) {
      write_path(planned.result.path, output_, planned.origin);
    } else {
      fmt::print(stderr, "spokecity: {}\n", planned.result.failure.text(spell_as_flag));
    }
    planned.report.print(json_);
    return planned.result.found() ? exit_done : exit_no_answer;
  }

 private:
  SiteFlags site_;
  std::filesystem::path output_;
  bool json_ = false;
};

const bool plan_registered =
    register_command("plan", "Plan a clear path for a multirotor or a fixed-wing aircraft",
                     std::make_unique<PlanCommand>());

}  // namespace
}  // namespace spokecity
