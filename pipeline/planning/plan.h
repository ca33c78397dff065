#pragma once

#include "pipeline/planning/flight_site.h"
#include "planner/plan.h"

namespace spokecity {

enum class Coordinates { world, geographic };
inline constexpr Names<2> coordinates_names{"world", "geographic"};

struct PlanningOptions {
  /// East and north, or latitude and longitude; then height above the bare ground or the surface.
  std::optional<Vec3> start;
  std::optional<Vec3> goal;
  std::vector<Vec3> via;
  Coordinates coordinates = Coordinates::world;

  RuleOptions rules;
  std::optional<double> start_heading;
  std::optional<double> goal_heading;
  bool loiter = false;
  PlannerChoice planner = built_in_planners().front();
  SearchOptions search;
};

OptionTable options_of(PlanningOptions& options);
void require_valid(const PlanningOptions& options);

/// What the planner is asked, with the points as they were given.
PlanOptions plan_query_of(const PlanningOptions& options);

/// A query in the world frame, and what it is to be planned among.
struct PlanningProblem {
  PlanOptions query;
  Obstacles obstacles;
  double indexing_seconds = 0;
};

PlanningProblem planning_problem(const FlightSite& site, const PlanningOptions& options,
                                 Warnings& warnings);

PlanResult plan_flight(const PlanningProblem& problem, Warnings& warnings,
                       const Progress& progress = {});
PlanResult plan_flight(const FlightSite& site, const PlanningOptions& options, Warnings& warnings,
                       const Progress& progress = {});

}  // namespace spokecity
