#include <ompl/base/OptimizationObjective.h>
#include <ompl/geometric/planners/fmt/FMT.h>
#include <ompl/geometric/planners/informedtrees/AITstar.h>
#include <ompl/geometric/planners/informedtrees/BITstar.h>
#include <ompl/geometric/planners/kpiece/KPIECE1.h>
#include <ompl/geometric/planners/prm/PRM.h>
#include <ompl/geometric/planners/rrt/InformedRRTstar.h>
#include <ompl/geometric/planners/rrt/RRT.h>

#include "planner/search/flight_rrt_connect.h"
#include "planner/search/taut_planner.h"

namespace spokecity {
namespace {

namespace og = ompl::geometric;

/// OMPL's PRM* looks for solutions on a second thread and switches its sampling by the clock. This
/// one grows the same roadmap on one thread and looks after every few samples, so it is repeatable.
class SerialPrmStar : public og::PRM {
 public:
  explicit SerialPrmStar(const ompl::base::SpaceInformationPtr& information)
      : PRM(information, true) {}

  ompl::base::PlannerStatus solve(const ompl::base::PlannerTerminationCondition& stop) override {
    checkValidity();
    const Vertex start = addMilestone(si_->cloneState(pis_.nextStart()));
    const Vertex goal = addMilestone(si_->cloneState(pis_.nextGoal()));
    ompl::base::PathPtr best;
    do {
      const auto enough = milestoneCount() + std::max(50UL, milestoneCount() / 8);
      growRoadmap(ompl::base::PlannerTerminationCondition(
          [&] { return milestoneCount() >= enough || stop(); }));
      if (!sameComponent(start, goal)) continue;
      best = constructSolution(start, goal);
      bestCost_ = best->cost(opt_);
    } while (!stop && !(best && opt_->isSatisfied(bestCost_)));
    if (!best) return ompl::base::PlannerStatus::TIMEOUT;
    pdef_->addSolutionPath(best);
    return ompl::base::PlannerStatus::EXACT_SOLUTION;
  }
};

/// FMT* works on a fixed number of samples. To use a budget as the others do, it starts again with
/// twice as many until that is spent.
class DoublingFmt : public og::FMT {
 public:
  explicit DoublingFmt(const ompl::base::SpaceInformationPtr& information) : FMT(information) {
    setExtendedFMT(false);
    setNumSamples(250);
    addPlannerProgressProperty("best cost REAL", [this] {
      return pdef_->hasExactSolution() ? std::to_string(pdef_->getSolutionPath()->length()) : "inf";
    });
  }

  ompl::base::PlannerStatus solve(const ompl::base::PlannerTerminationCondition& stop) override {
    for (; !stop; setNumSamples(2 * getNumSamples())) {
      clear();
      FMT::solve(stop);
    }
    return {pdef_->hasExactSolution(), false};
  }
};

template <typename Planner>
std::shared_ptr<ompl::base::Planner> make_planner(const ompl::base::SpaceInformationPtr& space) {
  return std::make_shared<Planner>(space);
}

}  // namespace

const std::vector<PlannerChoice>& built_in_planners() {
  constexpr auto rewires = "it rewires its tree as if a motion could be flown backwards";
  constexpr auto informed =
      "it samples an ellipsoid of straight-line distances, and takes motions to be reversible";
  static const std::vector<PlannerChoice> planners{
      {.name = "Tangent", .make = make_taut_planner, .iterations = 20'000, .global = true},
      {"Taut", make_taut_planner, 20'000},
      {"RRTConnect", make_planner<FlightRrtConnect>, 5'000},
      {"RRT", make_planner<og::RRT>, 10'000},
      {"RRTstar", make_planner<og::RRTstar>, 5'000, rewires},
      {"InformedRRTstar", make_planner<og::InformedRRTstar>, 3'000, informed},
      {"PRMstar", make_planner<SerialPrmStar>, 5'000, "its roadmap's edges have no direction"},
      {"BITstar", make_planner<og::BITstar>, 5'000, informed},
      {"AITstar", make_planner<og::AITstar>, 5'000, informed},
      {"FMT", make_planner<DoublingFmt>, 20'000,
       "it takes the cost between two samples to be the same both ways"},
      {"KPIECE", make_planner<og::KPIECE1>, 10'000}};
  return planners;
}

}  // namespace spokecity
