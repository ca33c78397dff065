#include "planner/plan.h"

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

/// Points each via point midway between the directions in and out.
Route aimed_through(Route stops) {
  for (std::size_t i = 1; i + 1 < stops.size(); ++i) {
    const Vec2 in = plan_of(stops[i].position - stops[i - 1].position).normalized();
    const Vec2 out = plan_of(stops[i + 1].position - stops[i].position).normalized();
    stops[i].rotation = rotation_of((in + out).norm() > 1e-6 ? Vec2(in + out) : left_of(in));
  }
  return stops;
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

/// The rows of a path, or why there is none.
struct PlannedLegs {
  Path path;
  Message failure;
};

/// A stop whose rotation is free is left in the direction that it was reached in.
PlannedLegs plan_legs(const Airspace& airspace, const Route& stops, const PlanOptions& options,
                      const Progress& progress) {
  const Motions motions(airspace);
  Waypoint from = stops.front();
  Path path{from.position};
  for (std::size_t i = 1; i < stops.size(); ++i) {
    const double legs = stops.size() - 1.0;
    const SearchResult leg = search_route(airspace, from, stops[i], options.planner, options.budget,
                                          Random(options.seed, "leg", i).next(),
                                          part_of(progress, (i - 1) / legs, i / legs));
    if (leg.route.empty()) {
      const std::string ends =
          fmt::format("from {} to {}", stop_name(i - 1, stops.size()), stop_name(i, stops.size()));
      return {.failure = failure_text(leg, options, ends)};
    }
    const Path rows = motions.rows_of(leg.route);
    path.insert(path.end(), rows.begin() + 1, rows.end());
    from = leg.route.back();
    from.rotation = motions.between(leg.route.end()[-2], from, 1).rotation;
  }
  return {std::move(path)};
}

/// A fixed-wing aircraft's via points are aimed first, and left free if that finds no path.
PlannedLegs plan_through(const Airspace& airspace, const Route& stops, const PlanOptions& options,
                         const Progress& progress) {
  if (options.rules.vehicle == Airframe::fixed_wing && stops.size() > 2) {
    PlannedLegs aimed = plan_legs(airspace, aimed_through(stops), options, progress);
    if (aimed.failure.empty()) return aimed;
  }
  return plan_legs(airspace, stops, options, progress);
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
    stops[i].position = stop_at(name, given[i], obstacles, options.rules, area);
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
  PlanResult result{.resolution = airspace.resolution()};
  const Stopwatch planning;
  PlannedLegs legs = plan_through(airspace, stops, options, progress);
  result.failure = legs.failure;
  if (legs.failure.empty()) {
    // The rows are judged as any other path is, without the height map that helped to find them.
    result.score = score_path(airspace.obstacles(), legs.path, options.rules);
    if (result.score.safe()) {
      result.path = std::move(legs.path);
    } else {
      result.failure =
          Message("the path failed its last check, as {}", result.score.faults.front());
    }
  }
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
  for (const auto& heading : {options.start_heading, options.goal_heading}) {
    if (!heading) continue;
    if (options.rules.vehicle != Airframe::fixed_wing) {
      throw InputError("a multirotor's path has no headings; add @vehicle fixed-wing");
    }
    require_within("a heading", std::round(degrees(*heading)), -360, 360, "degrees");
  }
}

Box2 area_to_plan_in(const Obstacles& obstacles, const PlanOptions& options) {
  return area_for_stops(points_given(options), options.area, obstacles, options.rules);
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
  const Box2 area = area_to_plan_in(obstacles, options);
  const Route stops = stops_of(obstacles, options, area);
  const Airspace airspace(obstacles, options.rules, area);
  const double seconds = preparation.seconds();
  PlanResult result = plan_between(airspace, stops, options, progress);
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
