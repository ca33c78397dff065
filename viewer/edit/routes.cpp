#include "viewer/edit/routes.h"

#include <fmt/format.h>

#include <algorithm>

#include "app/tasks/fly.h"
#include "planner/plan.h"

namespace spokecity {
namespace {

bool is_fixed_wing(const OptionValues& values) {
  return values.get<std::string>("vehicle") == name_of(Airframe::fixed_wing, airframe_names);
}

/// Rounded for the form. A field that still reads so stands for the exact radius, as in `plan`.
std::string usual_turn_radius_text() {
  return fmt::format("{:.1f}", FlightRules{}.turn_radius);
}

OptionSpecs make_route_options() {
  const FlightRules usual;
  const auto of_flight = [](std::string_view name) {
    return *std::ranges::find(flight_option_specs(), name, &OptionSpec::name);
  };
  OptionSpec planner{"planner", "NAME", "OMPL's planner", built_in_planners().front().name};
  for (const PlannerChoice& choice : built_in_planners()) planner.choices.push_back(choice.name);
  return {of_flight("vehicle"),
          {"start-height", "METRES", "Above the ground", "60"},
          {"goal-height", "METRES", "Above the ground", "60"},
          {"clearance", "METRES", "Kept from the ground and solids", number_text(usual.clearance)},
          {"ceiling", "METRES", "The greatest height above the ground", number_text(usual.ceiling)},
          {"turn-radius", "METRES", "The tightest turn", usual_turn_radius_text()},
          planner,
          of_flight("wind"),
          of_flight("gusts")};
}

}  // namespace

const OptionSpecs& route_options() {
  static const OptionSpecs specs = make_route_options();
  return specs;
}

bool route_option_applies(std::string_view name, const Settings& given) {
  return name != "turn-radius" || is_fixed_wing({route_options(), given});
}

EditorRoute planned_route(const World& world, EditorRoute route, const Settings& given) {
  if (!route.start || !route.goal) throw InputError("click a start and a goal first");
  const OptionValues values(route_options(), given);
  PlanOptions options{.start = at_height(*route.start, values.get<double>("start-height")),
                      .goal = at_height(*route.goal, values.get<double>("goal-height")),
                      .planner = planner_named(values.get<std::string>("planner"))};
  options.rules.clearance = values.get<double>("clearance");
  options.rules.ceiling = values.get<double>("ceiling");
  if (is_fixed_wing(values)) {
    options.rules.vehicle = Airframe::fixed_wing;
    if (values.get<std::string>("turn-radius") != usual_turn_radius_text()) {
      options.rules.turn_radius = values.get<double>("turn-radius");
    }
  }
  PlanResult result = plan_path(world, options);
  route.outcome = result.found()
                      ? fmt::format("A path of {:.0f} m, with a least clearance of {:.1f} m.",
                                    result.score.length, result.score.nearest.clearance)
                      : result.failure.text();
  route.path = std::move(result.path);
  route.flight.reset();
  return route;
}

EditorRoute flown_route(const World& world, EditorRoute route, const Settings& given) {
  if (route.path.empty()) throw InputError("plan or load a path first");
  Settings conditions = given;
  std::erase_if(conditions, [](const auto& setting) {
    return std::ranges::count(flight_option_specs(), setting.first, &OptionSpec::name) == 0;
  });
  const FlightResult result =
      fly_path(Obstacles(world), route.path, flight_options_from(conditions));
  FlightReplay& replay = route.flight.emplace(FlightReplay{result.log.airframe});
  replay.track.reserve(result.log.samples.size());
  for (const FlightSample& sample : result.log.samples) {
    replay.track.push_back({sample.time, sample.pose});
  }
  route.outcome = flight_failure(result);
  if (route.outcome.empty()) {
    route.outcome = fmt::format("Flew {:.0f} m in {:.0f} s, at most {:.1f} m from the path.",
                                result.length, result.duration(), result.greatest_error);
  }
  for (const Message& warning : result.warnings) route.outcome += "\n" + warning.text();
  return route;
}

}  // namespace spokecity
