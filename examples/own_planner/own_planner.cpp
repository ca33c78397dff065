// Benchmarks a planner of your own beside OMPL's:   own_planner town.cit results

#include <ompl/base/Planner.h>
#include <ompl/geometric/PathGeometric.h>
#include <spokecity/benchmark.h>

#include <cstdio>

namespace ob = ompl::base;

/// An ordinary OMPL planner, which knows nothing of cities. It tries paths by way of one random
/// state, and keeps the shortest.
class OneStop : public ob::Planner {
 public:
  explicit OneStop(const ob::SpaceInformationPtr& space) : Planner(space, "OneStop") {
    // The report's cost over time comes from this.
    addPlannerProgressProperty("best cost REAL", [this] { return std::to_string(shortest_); });
  }

  ob::PlannerStatus solve(const ob::PlannerTerminationCondition& stop) override {
    const ob::State* start = pis_.nextStart();
    const ob::State* goal = pis_.nextGoal();
    const ob::StateSamplerPtr sampler = si_->allocStateSampler();
    ob::ScopedState<> via(si_);
    while (!stop) {
      sampler->sampleUniform(via.get());
      const double length = si_->distance(start, via.get()) + si_->distance(via.get(), goal);
      if (length < shortest_ && si_->checkMotion(start, via.get()) &&
          si_->checkMotion(via.get(), goal)) {
        const auto path = std::make_shared<ompl::geometric::PathGeometric>(si_, start, via.get());
        path->append(goal);
        pdef_->addSolutionPath(path);
        shortest_ = length;
      }
    }
    return {pdef_->hasExactSolution(), false};
  }

 private:
  double shortest_ = std::numeric_limits<double>::infinity();
};

int main(int argc, char** argv) try {
  if (argc != 3) throw std::invalid_argument("usage: own_planner CITY.cit FOLDER");
  const spokecity::OwnPlanner own{"OneStop", [](const ob::SpaceInformationPtr& space) {
                                    return std::make_shared<OneStop>(space);
                                  }};
  const spokecity::BenchmarkAnswer answer = spokecity::benchmark_planners(
      {argv[1], argv[2], {own}, {{"queries", "5"}, {"runs", "3"}, {"planners", "RRTConnect"}}});
  for (const std::string& warning : answer.warnings) std::fprintf(stderr, "%s\n", warning.c_str());
  for (const spokecity::PlannerResult& planner : answer.planners) {
    std::printf("%s solved %.0f%%, with a median of %.3f times the reference\n",
                planner.name.c_str(), 100 * planner.success_rate, planner.median_ratio);
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
