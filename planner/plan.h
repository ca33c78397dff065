#pragma once

#include "planner/airspace/airspace.h"
#include "planner/fixed_wing/flying_on.h"
#include "planner/path_score.h"
#include "planner/planner_choice.h"
#include "world/base/progress.h"

namespace spokecity {

struct PlanOptions {
  /// East, north, and height above the bare ground or the surface model.
  Vec3 start{0, 0, 0};
  Vec3 goal{0, 0, 0};
  std::vector<Vec3> via;

  /// For a fixed-wing aircraft. One that is left out is free.
  std::optional<double> start_heading;
  std::optional<double> goal_heading;

  FlightRules rules;

  /// Where the path may go. By default, the city and the points above, with a margin.
  std::optional<Box2> area;

  PlannerChoice planner = built_in_planners().front();
  SearchBudget budget;  ///< For each leg between two points.
  std::uint64_t seed = default_search_seed;

  /// For a fixed-wing aircraft: reach the goal along a clear circle, which it can stay on.
  bool loiter = false;

  bool elevations = false;  ///< Whether the points have elevations instead of heights.
};

struct PlanResult {
  Path path;        ///< Empty if none was found. It is never approximate.
  PathScore score;  ///< The path's, which is safe.
  Message failure;  ///< Why there is no path, and what to try.

  double resolution = 0;  ///< Of the height map. It bears on speed, never on the path.
  double preparation_seconds = 0;
  double planning_seconds = 0;

  std::optional<LoiterCircle> loiter;  ///< If one was asked for.
  Warnings warnings;

  bool found() const { return !path.empty(); }
};

/// Throws InputError for what is wrong whatever the world.
void require_valid(const PlanOptions& options);

/// Throws InputError for an option out of range, or a point that breaks the rules. Unless the
/// budget is a time, the same arguments give the same path on every call. Threads may call it at
/// once. Searches by OMPL's planners then take turns, as it has one seed for the whole process.
PlanResult plan_path(const Obstacles& obstacles, const PlanOptions& options,
                     const Progress& progress = {});
PlanResult plan_path(const World& world, const PlanOptions& options, const Progress& progress = {});

/// The options' `area`, or the default for their points. Throws InputError if it is unfit, or if a
/// point breaks the rules.
Box2 area_to_plan_in(const Obstacles& obstacles, const PlanOptions& options);

/// For many plans with one preparation. The airspace has the options' rules, and its area counts
/// instead of theirs.
PlanResult plan_path(const Airspace& airspace, const PlanOptions& options,
                     const Progress& progress = {});

}  // namespace spokecity
