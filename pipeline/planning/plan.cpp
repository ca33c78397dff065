#include "pipeline/planning/plan.h"

#include "formats/gdal/world_frame.h"
#include "planner/stops.h"
#include "world/base/stopwatch.h"

namespace spokecity {
namespace {

Vec3 checked_stop(std::string_view name, const std::optional<Vec3>& stop, Coordinates coordinates) {
  const Message option = Message::option(name);
  if (!stop) throw InputError("{0} is missing; give it as in {0} -400,250,30", option);
  if (coordinates == Coordinates::geographic) {
    require_within(Message("the latitude of {}", option), stop->x(), -90, 90, "degrees");
    require_within(Message("the longitude of {}", option), stop->y(), -180, 180, "degrees");
  }
  return *stop;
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

OptionTable options_of(PlanningOptions& options) {
  const auto planners = planner_form();
  const std::vector<std::string_view> names(planners.kind.choices.begin(),
                                            planners.kind.choices.end());
  return joined(
      {{{"start", options.start, point_form(),
         "Required. Metres east and north, and above the bare ground or the surface"},
        {"goal", options.goal, point_form(), "Required. The same for the end"},
        {"via", options.via, point_form(),
         "A point to pass on the way; repeat it for more, in order"},
        {"coordinates", options.coordinates, choice_form<Coordinates>(coordinates_names),
         "With geographic, the points above are LAT,LON,H in WGS84 degrees"}},
       options_of(options.rules),
       {{"start_heading", options.start_heading, angle_form(),
         "Fixed-wing: clockwise from north (default: any)"},
        {"goal_heading", options.goal_heading, angle_form(), "Fixed-wing: the same for the end"},
        {"loiter", options.loiter, switch_form(),
         "Fixed-wing: reach the goal along a clear circle that it can stay on"},
        {"planner", options.planner, planners, list_of_choices(names)}},
       options_of(options.search)});
}

PlanOptions plan_query_of(const PlanningOptions& options) {
  check_values_of(options);
  PlanOptions query{.start = checked_stop("start", options.start, options.coordinates),
                    .goal = checked_stop("goal", options.goal, options.coordinates),
                    .start_heading = options.start_heading,
                    .goal_heading = options.goal_heading,
                    .rules = flight_rules_of(options.rules),
                    .area = options.search.area,
                    .planner = options.planner,
                    .budget = options.search.budget,
                    .seed = options.search.seed,
                    .loiter = options.loiter,
                    .elevations = options.elevations};
  for (const Vec3& via : options.via)
    query.via.push_back(checked_stop("via", via, options.coordinates));
  require_valid(query);
  return query;
}

void require_valid(const PlanningOptions& options) {
  plan_query_of(options);
}

PlanningProblem planning_problem(const FlightSite& site, const PlanningOptions& options,
                                 Warnings& warnings) {
  PlanOptions query = plan_query_of(options);
  const bool geographic = options.coordinates == Coordinates::geographic;
  if (geographic) put_into_world_frame(query, site.origin());
  const Box2 stops = box_of_stops(query);
  // A city may be left behind, but a mistyped degree is tens of kilometres.
  const Box2 reachable = grown(site.extent(), site.is_surface_model() ? 0 : 20'000);
  if (geographic && !reachable.contains(stops)) {
    throw InputError(
        "a point is outside this place, which is about {:.1f} km across and has its origin at "
        "{},{}; give latitude, then longitude, of points within it",
        site.extent().sizes().maxCoeff() / 1000, site.origin().latitude, site.origin().longitude);
  }
  if (site.is_surface_model() && !query.area) {
    const Box2 near = grown(stops, std::max(1000.0, stops.sizes().norm() / 2));
    query.area = site.extent().contains(stops) ? near.intersection(site.extent()) : site.extent();
  }
  require_plannable(query.area.value_or(grown(stops, 1)));

  const Stopwatch preparation;
  const auto obstacles = site.obstacles(query.area.value_or(stops), options.rules, warnings);
  return {query, site.airspace(obstacles, query.rules, area_to_plan_in(*obstacles, query)),
          preparation.seconds()};
}

std::optional<LatLon> origin_for_table(const FlightSite& site, const PlanningOptions& options) {
  if (options.coordinates == Coordinates::world && !site.is_surface_model()) return std::nullopt;
  return site.origin();
}

PlanResult plan_flight(const PlanningProblem& problem, Warnings& warnings,
                       const Progress& progress) {
  PlanResult result = plan_path(*problem.airspace, problem.query, progress);
  result.preparation_seconds = problem.preparation_seconds;
  warnings.insert(warnings.end(), result.warnings.begin(), result.warnings.end());
  return result;
}

PlanResult plan_flight(const FlightSite& site, const PlanningOptions& options, Warnings& warnings,
                       const Progress& progress) {
  return plan_flight(planning_problem(site, options, warnings), warnings, progress);
}

}  // namespace spokecity
