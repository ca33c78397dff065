#include "bench/planner/fcl_planner.h"

#include <ompl/base/objectives/PathLengthOptimizationObjective.h>
#include <ompl/geometric/PathSimplifier.h>
#include <ompl/geometric/planners/informedtrees/BITstar.h>
#include <ompl/geometric/planners/rrt/RRTConnect.h>

#include "bench/planner/fcl_world.h"
#include "planner/search/ompl_routes.h"

namespace spokecity {

FclPlanner::FclPlanner(const World& world, const Airspace& airspace, double step)
    : airspace_(&airspace),
      is_clear_(fcl_state_check(world, airspace.rules(), step)),
      step_(step) {}

Path FclPlanner::plan(const Vec3& start, const Vec3& goal,
                      std::optional<double> optimising_seconds) const {
  ompl::msg::setLogLevel(ompl::msg::LOG_NONE);
  const auto space = std::make_shared<FlightSpace>(*airspace_);
  const auto information = std::make_shared<ompl::base::SpaceInformation>(space);
  information->setStateValidityChecker([&](const ompl::base::State* state) {
    // The ends are known to keep the clearance, though the larger aircraft may not fit there.
    const Vec3 point = space->waypoint_of(state).position;
    return point == start || point == goal || is_clear_(point);
  });
  information->setStateValidityCheckingResolution(step_ / space->getMaximumExtent());
  information->setup();

  const auto problem = problem_between(information, {start}, {goal});
  problem->setOptimizationObjective(
      std::make_shared<ompl::base::PathLengthOptimizationObjective>(information));
  ompl::base::PlannerPtr planner;
  if (optimising_seconds) {
    planner = std::make_shared<ompl::geometric::BITstar>(information);
  } else {
    planner = std::make_shared<ompl::geometric::RRTConnect>(information);
  }
  planner->setProblemDefinition(problem);
  planner->setup();
  planner->solve(ompl::base::timedPlannerTerminationCondition(optimising_seconds.value_or(10)));
  if (!problem->hasExactSolution()) return {};
  ompl::geometric::PathSimplifier(information)
      .simplify(*problem->getSolutionPath()->as<ompl::geometric::PathGeometric>(), 1.0);
  return Motions(*airspace_).rows_of(exact_solution_of(*problem));
}

}  // namespace spokecity
