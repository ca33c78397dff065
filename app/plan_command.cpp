#include "app/site_command.h"
#include "app/summaries.h"
#include "formats/files/file_io.h"
#include "formats/flight/path_file.h"
#include "pipeline/planning/plan.h"

namespace spokecity {
namespace {

class PlanCommand : public SiteCommand {
  std::filesystem::path output_;
  PlanningOptions options_;

  OptionTable own_options() override {
    return joined(
        {{output_option(output_, "FILE.csv", "The path to write")}, options_of(options_)});
  }

  void check_own() override { require_valid(options_); }

  int run() override {
    require_writable(output_);
    const FlightSite site(city_file, ground, warnings);
    const PlanResult result = plan_flight(site, options_, warnings);
    const bool geographic =
        options_.coordinates == Coordinates::geographic || site.is_surface_model();
    const LatLon& origin = site.origin();

    Report report;
    report.truth("found", result.found());
    if (result.found()) {
      write_path(result.path, output_, geographic ? std::optional(origin) : std::nullopt);
      add_score(report, result.path, result.score, options_.rules.vehicle == Airframe::fixed_wing);
    }
    report.text("planner", options_.planner.name)
        .number("planning_time", result.planning_seconds, "s", 3)
        .number("preparation_time", result.preparation_seconds, "s", 3)
        .number("map_resolution", result.resolution, "m");
    if (geographic) report.numbers("origin", {origin.latitude, origin.longitude}, "degrees", 6);
    const int status = result.found() ? exit_done : no_answer(result.failure);
    print(report);
    return status;
  }
};

const bool plan_registered = register_command<PlanCommand>(
    {"plan",
     "Plan a clear path for a multirotor or a fixed-wing aircraft",
     {"spokecity plan town.cit --start -900,-900,60 --goal 900,900,60 -o path.csv"}});

}  // namespace
}  // namespace spokecity
