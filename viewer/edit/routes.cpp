#include "viewer/edit/routes.h"

#include <fmt/format.h>

#include "viewer/edit/captions.h"

namespace spokecity {

OptionTable options_of(RouteOptions& options) {
  const OptionTable plan = options_of(options.plan);
  return joined({only(plan, {"vehicle"}),
                 {{"start_height", options.start_height, metres_form(), "Above the ground"},
                  {"goal_height", options.goal_height, metres_form(), "Above the ground"}},
                 only(plan, {"clearance", "pass_under", "ceiling", "turn_radius", "planner"}),
                 only(options_of(options.flight), {"wind", "gusts"})});
}

EditorRoute planned_route(const World& world, EditorRoute route, const RouteOptions& options,
                          const Progress& progress) {
  if (!route.start || !route.goal) throw InputError("click a start and a goal first");
  PlanningOptions plan = options.plan;
  plan.start = at_height(*route.start, options.start_height);
  plan.goal = at_height(*route.goal, options.goal_height);
  Warnings of_zone_files;
  PlanResult result = plan_flight(FlightSite(world), plan, of_zone_files, progress);
  route.outcome = result.found()
                      ? fmt::format("A path of {:.0f} m, with a least clearance of {:.1f} m.",
                                    result.score.length, result.score.nearest.clearance)
                      : editor_text(result.failure);
  route.path = std::move(result.path);
  route.flight.reset();
  route.log.reset();
  return route;
}

EditorRoute flown_route(const World& world, EditorRoute route, const RouteOptions& options,
                        const Progress& progress) {
  if (route.path.empty()) throw InputError("plan or load a path first");
  FlightOptions flight = options.flight;
  flight.airframe = options.plan.rules.vehicle;
  Warnings warnings;
  const FlightResult result = fly_path(Obstacles(world), route.path, flight, warnings, progress);
  FlightReplay& replay = route.flight.emplace(FlightReplay{result.log.airframe});
  replay.track.reserve(result.log.samples.size());
  for (const FlightSample& sample : result.log.samples) {
    replay.track.push_back({sample.time, sample.pose});
  }
  route.log = std::make_shared<FlightLog>(result.log);
  route.outcome = flight_failure(result);
  if (route.outcome.empty()) {
    route.outcome = fmt::format("Flew {:.0f} m in {:.0f} s, at most {:.1f} m from the path.",
                                result.length, result.duration(), result.greatest_error);
  }
  for (const Message& warning : warnings) route.outcome += "\n" + editor_text(warning);
  return route;
}

}  // namespace spokecity
