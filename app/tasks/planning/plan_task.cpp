#include "app/tasks/planning/plan_task.h"

#include <fmt/format.h>

#include "app/tasks/planning/flight_options.h"
#include "app/tasks/planning/flight_site.h"
#include "formats/world_frame.h"
#include "planner/stops.h"
#include "planner/stopwatch.h"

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

Report encounter_report(const Encounter& encounter, const Obstacles& obstacles) {
  Report report;
  report.text("object", obstacles.describe(encounter.obstacle))
      .text("kind", name_of(encounter.obstacle.kind, obstacle_kind_names));
  if (encounter.obstacle.id != 0) report.count("id", encounter.obstacle.id);
  return report.numbers("point", {encounter.point.begin(), encounter.point.end()}, "m")
      .count("after_row", encounter.segment + 1);
}

void add_score(Report& report, const Path& path, const PathScore& score, bool with_turns) {
  report.number("length", score.length, "m")
      .count("rows", path.size())
      .number("least_clearance", score.nearest.clearance, "m")
      .number("greatest_height", score.greatest_height, "m")
      .number("greatest_altitude", score.greatest_altitude, "m");
  if (!with_turns) return;
  report.number("tightest_turn", score.tightest_turn, "m")
      .number("steepest_climb", degrees(score.steepest_climb), "degrees")
      .number("steepest_descent", degrees(score.steepest_descent), "degrees");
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

PlannedPath plan_over(const FlightSite& site, const Settings& given, Warnings& warnings) {
  const OptionValues values(plan_options(), given);
  PlanOptions options = plan_options_from(values);
  if (is_geographic(values)) put_into_world_frame(options, site.origin());
  const Box2 stops = box_of_stops(options);
  // A city may be left behind, but a mistyped degree is tens of kilometres.
  const Box2 reachable = grown(site.extent(), site.is_surface_model() ? 0 : 20'000);
  if (is_geographic(values) && !reachable.contains(stops)) {
    throw InputError(
        "a point is outside this place, which is about {:.1f} km across and has its origin at "
        "{},{}; "
        "give latitude, then longitude, of points within it",
        site.extent().sizes().maxCoeff() / 1000, site.origin().latitude, site.origin().longitude);
  }
  if (site.is_surface_model() && !options.area) {
    const Box2 near = grown(stops, std::max(1000.0, stops.sizes().norm() / 2));
    options.area = site.extent().contains(stops) ? near.intersection(site.extent()) : site.extent();
  }
  require_plannable(options.area.value_or(grown(stops, 1)));

  const Stopwatch indexing;
  const Obstacles obstacles = site.obstacles(options.area.value_or(stops), values, warnings);
  const double indexing_seconds = indexing.seconds();
  PlannedPath planned{.result = plan_path(obstacles, options),
                      .geographic = is_geographic(values) || site.is_surface_model()};
  PlanResult& result = planned.result;
  result.preparation_seconds += indexing_seconds;

  Report& report = planned.report.truth("found", result.found());
  if (result.found()) {
    add_score(report, result.path, result.score, options.rules.vehicle == VehicleKind::fixed_wing);
  }
  report.text("planner", options.planner.name)
      .number("planning_time", result.planning_seconds, "s", 3)
      .number("preparation_time", result.preparation_seconds, "s", 3)
      .number("map_resolution", result.resolution, "m");
  if (planned.geographic) {
    report.numbers("origin", {site.origin().latitude, site.origin().longitude}, "degrees", 6);
  }
  return planned;
}

const OptionSpecs& check_options() {
  static const OptionSpecs specs =
      flight_rule_options("The greatest height above the bare ground (default: none)");
  return specs;
}

CheckedPath check_over(const FlightSite& site, const Path& path, const Settings& given,
                       Warnings& warnings) {
  const OptionValues values(check_options(), given);
  FlightRules rules = flight_rules_from(values);
  if (!values.has("ceiling")) rules.ceiling = std::numeric_limits<double>::infinity();
  Box2 area;
  for (const Vec3& point : path) area.extend(plan_of(point));
  const Obstacles obstacles = site.obstacles(area, values, warnings);
  if (const auto known = obstacles.known_ground(); known && !known->contains(area)) {
    warnings.emplace_back("the path leaves the terrain; beyond its edge the edge's height is used");
  }

  CheckedPath checked{score_path(obstacles, path, rules)};
  const PathScore& score = checked.score;
  checked.report.truth("safe", score.safe())
      .group("first_collision",
             score.collision ? encounter_report(*score.collision, obstacles) : Report());
  add_score(checked.report, path, score, true);
  std::vector<Report> faults(score.faults.size());
  for (std::size_t i = 0; i < faults.size(); ++i) faults[i].text("fault", score.faults[i]);
  checked.report.group("nearest", encounter_report(score.nearest, obstacles))
      .list("faults", std::move(faults));
  return checked;
}

}  // namespace spokecity
