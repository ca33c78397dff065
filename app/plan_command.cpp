#include "app/site_command.h"
#include "app/summaries.h"
#include "formats/files/file_io.h"
#include "formats/flight/path_file.h"
#include "formats/flight/trajectory_file.h"
#include "pipeline/planning/trajectory.h"

namespace spokecity {
namespace {

class PlanCommand : public SiteCommand {
  std::filesystem::path output_;
  PlanningOptions options_;
  bool smooth_ = false;
  SmoothingOptions smoothing_;

  OptionTable own_options() override {
    return joined({{output_option(output_, "FILE.csv", "The path to write")},
                   options_of(options_),
                   {{"smooth", smooth_, switch_form(),
                     "Write a trajectory: time, position, velocity and acceleration"}},
                   all_only_if(
                       options_of(smoothing_), [this] { return smooth_; },
                       "is for a trajectory; add @smooth")});
  }

  void check_own() override {
    smooth_ ? require_valid(options_, smoothing_) : require_valid(options_);
  }

  int run() override {
    require_writable(output_);
    const FlightSite site(city_file, ground, warnings);
    const PlannedTrajectory planned =
        smooth_ ? plan_trajectory(site, options_, smoothing_, warnings)
                : PlannedTrajectory{plan_flight(site, options_, warnings)};
    const PlanResult& result = planned.plan;
    const bool geographic =
        options_.coordinates == Coordinates::geographic || site.is_surface_model();
    const LatLon& origin = site.origin();

    Report report;
    report.truth("found", result.found());
    if (result.found()) {
      const auto frame = geographic ? std::optional(origin) : std::nullopt;
      smooth_ ? write_trajectory(planned.trajectory, output_, frame)
              : write_path(result.path, output_, frame);
      add_score(report, result.path, result.score, options_.rules.vehicle == Airframe::fixed_wing);
      if (smooth_) add_timing(report, planned.timing);
    }
    if (const auto& circle = result.loiter) {
      report.group("loiter",
                   Report()
                       .numbers("center", {circle->center.begin(), circle->center.end()}, "m")
                       .number("radius", circle->radius, "m")
                       .text("direction", circle->clockwise ? "clockwise" : "counterclockwise"));
    }
    report.text("planner", options_.planner.name)
        .number("planning_time", result.planning_seconds, "s", 3)
        .number("preparation_time", result.preparation_seconds, "s", 3)
        .number("map_resolution", result.resolution, "m");
    if (smooth_) report.number("smoothing_time", planned.smoothing_seconds, "s", 3);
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
