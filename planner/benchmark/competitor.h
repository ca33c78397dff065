#pragma once

#include <string_view>

#include "planner/airspace/airspace.h"
#include "planner/planner_choice.h"

namespace spokecity {

/// One run, as it is put to a planner that is not OMPL's.
struct ExternalProblem {
  const Airspace& airspace;
  Vec3 start;  ///< These two are in the world frame.
  Vec3 goal;
  SearchBudget budget;
  double timeout = 0;
  std::uint64_t seed = 0;
  std::size_t query = 0;  ///< These two count from 0.
  std::size_t repeat = 0;
};

struct ExternalAnswer {
  Path path;      ///< Not yet checked. Empty if the planner found none.
  Message fault;  ///< Why what it returned is not a path.
  double seconds = 0;
};

/// A planner in a benchmark: an OMPL planner, or one that has `solve` instead of a factory.
struct Competitor : PlannerChoice {
  Competitor(PlannerChoice choice) : PlannerChoice(std::move(choice)) {}

  /// Called in the run's own process. If it throws, the run has crashed.
  std::function<ExternalAnswer(const ExternalProblem&)> solve;
  Settings settings;  ///< What the report says of such a planner.
};

/// A built-in planner with OMPL parameters set, as in "RRTstar:range=50:goal_bias=0.1", which is
/// then its name. Throws InputError for a parameter that it lacks, or a value that it refuses.
PlannerChoice planner_with_parameters(std::string_view text);

}  // namespace spokecity
