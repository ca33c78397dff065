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

  bool elevations = false;  ///< Whether the points have elevations instead of heights.
};

OptionTable options_of(PlanningOptions& options);
void require_valid(const PlanningOptions& options);

/// What the planner is asked, with the points as they were given.
PlanOptions plan_query_of(const PlanningOptions& options);

/// A query in the world frame, and where it is to be planned.
struct PlanningProblem {
  PlanOptions query;
  std::shared_ptr<const Airspace> airspace;
  double preparation_seconds = 0;
};

PlanningProblem planning_problem(const FlightSite& site, const PlanningOptions& options,
                                 Warnings& warnings);

/// The origin, if a table of the path is to have latitudes and longitudes too.
std::optional<LatLon> origin_for_table(const FlightSite& site, const PlanningOptions& options);

PlanResult plan_flight(const PlanningProblem& problem, Warnings& warnings,
                       const Progress& progress = {});
PlanResult plan_flight(const FlightSite& site, const PlanningOptions& options, Warnings& warnings,
                       const Progress& progress = {});

}  // namespace spokecity
