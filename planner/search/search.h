#pragma once

#include <mutex>

#include "planner/planner_choice.h"
#include "planner/routes/motions.h"
#include "world/base/progress.h"

namespace spokecity {

/// The length of the best route so far.
struct CostSample {
  double seconds = 0;
  double cost = 0;
};

struct SearchFigures {
  double seconds = 0;
  double tightening_seconds = 0;
  double found_length = 0;  ///< Before tightening.
  std::uint64_t iterations = 0;
  std::uint64_t motion_checks = 0;  ///< Before tightening.
};

struct SearchResult {
  Route route;  ///< Tightened. Empty if there is no exact solution, or the planner's is invalid.
  bool invalid = false;  ///< The planner claimed one that is not clear, or joins other points.
  SearchFigures figures;
  std::vector<CostSample> progress;
  Message barrier;  ///< What shuts the way, where it is known that there is no route.
};

/// Runs an OMPL planner on fresh objects, checks what it found and tightens it. A global planner
/// needs no OMPL for a multirotor, and so takes no lock. Both ends are clear.
SearchResult search_route(const Airspace& airspace, const Waypoint& start, const Waypoint& goal,
                          const PlannerChoice& planner, const SearchBudget& budget,
                          std::uint64_t seed, const Progress& progress = {});

/// A planner's parameters as OMPL names them, once it is set up for the airspace.
Settings planner_settings(const Airspace& airspace, const PlannerChoice& planner);

/// OMPL's seed and log level belong to the process, so a search holds this throughout. Whoever
/// forks a process that will search holds it across the fork.
std::mutex& search_mutex();

std::string ompl_version();

}  // namespace spokecity
