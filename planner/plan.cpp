#include "planner/plan.h"

#include "planner/fixed_wing/via_headings.h"
#include "planner/search/search.h"
#include "planner/stops.h"
#include "world/base/input_error.h"
#include "world/base/random.h"
#include "world/base/stopwatch.h"

namespace spokecity {
namespace {

constexpr std::size_t most_via_points = 1000;

std::string stop_name(std::size_t number, std::size_t count) {
  if (number == 0) return "the start";
  return number + 1 == count ? "the goal" : fmt::format("via point {}", number);
}

double rotation_for(const std::optional<double>& heading) {
  return heading ? wrap_angle(pi / 2 - *heading) : free_rotation;
}

Message failure_text(const SearchResult& search, const PlanOptions& options,
                     const std::string& leg) {
  if (search.invalid) {
    return fmt::format("{} returned a path {} that is not valid", options.planner.name, leg);
  }
  if (!search.barrier.empty()) return Message("there is no path {}: {}", leg, search.barrier);
  const bool timed = options.budget.seconds.has_value();
  return Message(
      "{} found no path {} in {}; there may be none, or it may take more {}, a smaller "
      "@clearance{} or more height",
      options.planner.name, leg,
      timed ? fmt::format("{} s", *options.budget.seconds)
            : fmt::format("{} iterations", search.figures.iterations),
      Message::option(timed ? "time" : "iterations"),
      options.rules.vehicle == Airframe::fixed_wing ? Message(", a tighter @turn_radius")
                                                    : Message());
}

/// The poses that the path may end in, or none if any will do.
Route arrivals_at(const Waypoint& goal, const PlanOptions& options, const Motions& motions) {
  if (!options.loiter) return {};
  Route arrivals = loiter_poses_at(goal, motions);
  if (!arrivals.empty()) return arrivals;
  throw InputError(
      "@loiter: no level circle of radius {:.1f} m through the goal{} keeps the rules; move the "
      "goal "
      "or change its height, or give a tighter @turn_radius",
      options.rules.turn_radius,
      options.goal_heading ? Message(" along @goal_heading") : Message());
}

Itinerary plan_legs(const Motions& motions, const Route& stops, const PlanOptions& options,
                    const Progress& progress) {
  // A fixed-wing aircraft's leg may be searched again, with other headings.
  double furthest = 0;
  Progress onwards;
  if (progress) onwards = [&](double done) { progress(furthest = std::max(furthest, done)); };
  const LegSearch search = [&](std::size_t leg, const Waypoint& from, const Waypoint& to,
                               bool needed) {
    const double legs = stops.size() - 1.0;
    SearchBudget budget = options.budget;
    if (!needed && !budget.seconds && !budget.iterations) {
      budget.iterations = options.planner.iterations / 2 + 1;
    }
    return search_route(motions.airspace(), from, to, options.planner, budget,
                        Random(options.seed, "leg", leg).next(),
                        part_of(onwards, (leg - 1) / legs, leg / legs));
  };
  if (motions.curved()) {
    return fly_through(stops, arrivals_at(stops.back(), options, motions), motions, search,
                       options.seed);
  }
  Itinerary itinerary;
  for (std::size_t leg = 1; leg < stops.size(); ++leg) {
    SearchResult result = search(leg, stops[leg - 1], stops[leg], true);
    if (result.route.empty()) return {{}, leg, std::move(result)};
    itinerary.legs.push_back(std::move(result.route));
  }
  return itinerary;
}

/// Gives the result its loiter circle, or warns of a dead end.
void look_beyond_goal(const Route& leg, const Motions& motions, bool loiter, PlanResult& result) {
  Waypoint end = leg.back();
  if (std::isnan(end.rotation)) end.rotation = motions.between(leg.end()[-2], end, 1).rotation;
  if (loiter) {
    result.loiter = loiter_circle_from(end, motions);
  } else if (!can_fly_on(end, motions)) {
    result.warnings.push_back(Message(
        "the path ends on a heading of {:.0f} degrees, where the aircraft cannot fly on: no turn, "
        "climb or descent was found that keeps the rules; add @loiter, or change the goal or "
        "@goal_heading",
        degrees(heading_of(rotation_vector(end.rotation)))));
  }
}

/// The rows of the path, or why there is none.
PlanResult plan_through(const Airspace& airspace, const Route& stops, const PlanOptions& options,
                        const Progress& progress) {
  const Motions motions(airspace);
  const auto [legs, failed, search] = plan_legs(motions, stops, options, progress);
  if (legs.empty()) {
    const std::string ends = fmt::format("from {} to {}", stop_name(failed - 1, stops.size()),
                                         stop_name(failed, stops.size()));
    return {.failure = failure_text(search, options, ends)};
  }
  PlanResult result{{stops.front().position}};
  for (const Route& leg : legs) {
    const Path rows = motions.rows_of(leg);
    result.path.insert(result.path.end(), rows.begin() + 1, rows.end());
  }
  if (motions.curved()) look_beyond_goal(legs.back(), motions, options.loiter, result);
  return result;
}

std::vector<Vec3> points_given(const PlanOptions& options) {
  std::vector<Vec3> given{options.start};
  given.insert(given.end(), options.via.begin(), options.via.end());
  given.push_back(options.goal);
  return given;
}

/// Throws InputError for one that breaks the rules.
Route stops_of(const Obstacles& obstacles, const PlanOptions& options, const Box2& area) {
  const std::vector<Vec3> given = points_given(options);
  Route stops(given.size());
  for (std::size_t i = 0; i < stops.size(); ++i) {
    const std::string name = stop_name(i, stops.size());
    stops[i].position = stop_at(name, given[i], obstacles, options.rules, area, options.elevations);
    if (i > 0 && (given[i] - given[i - 1]).norm() < 0.01) {
      throw InputError("{} is at {}; move one of them", name, stop_name(i - 1, stops.size()));
    }
  }
  stops.front().rotation = rotation_for(options.start_heading);
  stops.back().rotation = rotation_for(options.goal_heading);
  return stops;
}

PlanResult plan_between(const Airspace& airspace, const Route& stops, const PlanOptions& options,
                        const Progress& progress) {
  const Stopwatch planning;
  PlanResult result = plan_through(airspace, stops, options, progress);
  if (result.found()) {
    // The rows are judged as any other path is, without the height map that helped to find them.
    result.score = score_path(airspace.obstacles(), result.path, options.rules);
    if (!result.score.safe()) {
      result = {.failure =
                    Message("the path failed its last check, as {}", result.score.faults.front())};
    }
  }
  result.resolution = airspace.resolution();
  result.planning_seconds = planning.seconds();
  report_progress(progress, 1);
  return result;
}

}  // namespace

void require_valid(const PlanOptions& options) {
  require_valid(options.rules);
  require_valid(options.budget);
  require_suited(options.planner, options.rules.vehicle);
  require_within("the number of @via points", options.via.size(), 0, most_via_points);
  if (options.loiter && options.rules.vehicle != Airframe::fixed_wing) {
    throw InputError("a multirotor hovers, and needs no @loiter; add @vehicle fixed-wing");
  }
  for (const auto& heading : {options.start_heading, options.goal_heading}) {
    if (!heading) continue;
    if (options.rules.vehicle != Airframe::fixed_wing) {
      throw InputError("a multirotor's path has no headings; add @vehicle fixed-wing");
    }
    require_within("a heading", std::round(degrees(*heading)), -360, 360, "degrees");
  }
}

Box2 area_to_plan_in(const Obstacles& obstacles, const PlanOptions& options) {
  Box2 area = area_for_stops(points_given(options), options.area, obstacles, options.rules);
  stops_of(obstacles, options, area);
  return area;
}

PlanResult plan_path(const Airspace& airspace, const PlanOptions& options,
                     const Progress& progress) {
  require_valid(options);
  if (airspace.rules() != options.rules) {
    throw InputError("the airspace was prepared for other rules than the plan's");
  }
  return plan_between(airspace, stops_of(airspace.obstacles(), options, airspace.area()), options,
                      progress);
}

PlanResult plan_path(const Obstacles& obstacles, const PlanOptions& options,
                     const Progress& progress) {
  require_valid(options);
  const Stopwatch preparation;
  const Airspace airspace(obstacles, options.rules, area_to_plan_in(obstacles, options));
  const double seconds = preparation.seconds();
  PlanResult result = plan_path(airspace, options, progress);
  result.preparation_seconds = seconds;
  return result;
}

PlanResult plan_path(const World& world, const PlanOptions& options, const Progress& progress) {
  const Stopwatch indexing;
  const Obstacles obstacles(world);
  const double seconds = indexing.seconds();
  PlanResult result = plan_path(obstacles, options, progress);
  result.preparation_seconds += seconds;
  return result;
}

}  // namespace spokecity
