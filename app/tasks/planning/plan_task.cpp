#include "app/tasks/planning/plan_task.h"

#include <fmt/format.h>

#include "app/tasks/planning/check_task.h"
#include "app/tasks/planning/rule_options.h"
#include "formats/gdal/world_frame.h"
#include "planner/stops.h"
#include "world/base/stopwatch.h"

namespace spokecity {
namespace {

bool is_geographic(const OptionValues& options) {
  return options.get<std::string>("coordinates") == "geographic";
}

Vec3 stop_from(std::string_view name, const std::string& typed, bool geographic) {
  Vec3 stop;
  parse_value(fmt::format("--{}", name), typed, stop);
  if (!geographic) return stop;
  require_within(fmt::format("the latitude of --{}", name), stop.x(), -90, 90, "degrees");
  require_within(fmt::format("the longitude of --{}", name), stop.y(), -180, 180, "degrees");
  return stop;
}

/// With the points as they were typed.
PlanOptions plan_options_from(const OptionValues& options) {
  const auto end = [&](std::string_view name) {
    if (!options.has(name))
      throw InputError("--{0} is missing; give it as in --{0} -400,250,30", name);
    return stop_from(name, options.get<std::string>(name), is_geographic(options));
  };
  const auto heading = [&](std::string_view name) {
    return options.has(name) ? std::optional(radians(options.get<double>(name))) : std::nullopt;
  };
  PlanOptions plan{.start = end("start"),
                   .goal = end("goal"),
                   .start_heading = heading("start-heading"),
                   .goal_heading = heading("goal-heading"),
                   .rules = flight_rules_from(options),
                   .area = search_area_from(options),
                   .planner = planner_named(options.get<std::string>("planner")),
                   .budget = search_budget_from(options),
                   .seed = options.get<std::uint64_t>("seed")};
  for (const std::string& via : options.all("via"))
    plan.via.push_back(stop_from("via", via, is_geographic(options)));
  require_valid(plan);
  return plan;
}

void put_into_world_frame(PlanOptions& options, const LatLon& origin) {
  const WorldFrame frame(origin);
  const auto convert = [&](Vec3& stop) {
    stop.head<2>() = frame.from_geographic({stop.x(), stop.y()});
  };
  convert(options.start);
  convert(options.goal);
  std::ranges::for_each(options.via, convert);
}

Box2 box_of_stops(const PlanOptions& options) {
  Box2 box(plan_of(options.start));
  box.extend(plan_of(options.goal));
  for (const Vec3& via : options.via) box.extend(plan_of(via));
  return box;
}

}  // namespace

const OptionSpecs& plan_options() {
  static const OptionSpecs specs = [] {
    std::vector<std::string_view> planners;
    for (const PlannerChoice& planner : built_in_planners()) planners.push_back(planner.name);
    return joined({{{"start", "E,N,H",
                     "Required. Metres east and north, and above the bare ground or the surface"},
                    {"goal", "E,N,H", "Required. The same for the end"},
                    {"via",
                     "E,N,H",
                     "A point to pass on the way; repeat it for more, in order",
                     "",
                     {},
                     true},
                    {"coordinates",
                     "world|geographic",
                     "With geographic, the points above are LAT,LON,H in WGS84 degrees",
                     "world",
                     {"world", "geographic"}}},
                   flight_rule_options(),
                   {{"start-heading", "DEGREES", "Fixed-wing: clockwise from north (default: any)"},
                    {"goal-heading", "DEGREES", "Fixed-wing: the same for the end"},
                    {"planner", "NAME", list_of_choices(planners), std::string(planners.front())}},
                   search_options()});
  }();
  return specs;
}

void check_plan_settings(const Settings& given) {
  plan_options_from({plan_options(), given});
}

PlannedPath plan_over(const FlightSite& site, const Settings& given) {
  const OptionValues values(plan_options(), given);
  PlanOptions options = plan_options_from(values);
  if (is_geographic(values)) put_into_world_frame(options, site.origin());
  const Box2 stops = box_of_stops(options);
  // A city may be left behind, but a mistyped degree is tens of kilometres.
  const Box2 reachable = grown(site.extent(), site.is_surface_model() ? 0 : 20'000);
  if (is_geographic(values) && !reachable.contains(stops)) {
    throw InputError(
        "a point is outside this place, which is about {:.1f} km across and has its origin at "
        "{},{}; give latitude, then longitude, of points within it",
        site.extent().sizes().maxCoeff() / 1000, site.origin().latitude, site.origin().longitude);
  }
  if (site.is_surface_model() && !options.area) {
    const Box2 near = grown(stops, std::max(1000.0, stops.sizes().norm() / 2));
    options.area = site.extent().contains(stops) ? near.intersection(site.extent()) : site.extent();
  }
  require_plannable(options.area.value_or(grown(stops, 1)));

  const Stopwatch indexing;
  const Obstacles obstacles = site.obstacles(options.area.value_or(stops), values);
  const double indexing_seconds = indexing.seconds();
  PlannedPath planned{plan_path(obstacles, options)};
  PlanResult& result = planned.result;
  result.preparation_seconds += indexing_seconds;

  Report& report = planned.report.truth("found", result.found());
  if (result.found()) {
    add_score(report, result.path, result.score, options.rules.vehicle == Airframe::fixed_wing);
  }
  report.text("planner", options.planner.name)
      .number("planning_time", result.planning_seconds, "s", 3)
      .number("preparation_time", result.preparation_seconds, "s", 3)
      .number("map_resolution", result.resolution, "m");
  if (is_geographic(values) || site.is_surface_model()) {
    planned.origin = site.origin();
    report.numbers("origin", {site.origin().latitude, site.origin().longitude}, "degrees", 6);
  }
  return planned;
}

}  // namespace spokecity
