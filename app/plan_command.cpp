#include "app/site_command.h"
#include "formats/files/file_io.h"
#include "formats/flight/path_file.h"
#include "formats/flight/trajectory_file.h"
#include "pipeline/reports/path_reports.h"

namespace spokecity {
namespace {

class PlanCommand : public SiteCommand {
  std::filesystem::path output_;
  PlanRequest request_;

  OptionTable own_options() override {
    return joined(
        {{output_option(output_, "FILE.csv", "The path to write")}, options_of(request_)});
  }

  void check_own() override { require_valid(request_); }

  int run() override {
    require_writable(output_);
    const FlightSite site(city_file, ground, warnings);
    const PlannedTrajectory planned = plan_as_requested(site, request_, warnings);
    const PlanResult& result = planned.plan;
    if (result.found()) {
      const auto origin = origin_for_table(site, request_.planning);
      request_.smooth ? write_trajectory(planned.trajectory, output_, origin)
                      : write_path(result.path, output_, origin);
    }
    const int status = result.found() ? exit_done : no_answer(result.failure);
    print(plan_report(site, request_, planned));
    return status;
  }
};

const bool plan_registered = register_command<PlanCommand>(
    {"plan",
     "Plan a clear path for a multirotor or a fixed-wing aircraft",
     {"spokecity plan town.cit --start -900,-900,60 --goal 900,900,60 -o path.csv"}});

}  // namespace
}  // namespace spokecity
