#include "planner/benchmark/benchmark.h"

#include <gmock/gmock.h>
#include <ompl/base/Planner.h>
#include <unistd.h>

#include <csignal>

#include "planner/search/ompl_routes.h"
#include "tests/planner/test_towns.h"
#include "tests/support/refusal.h"

namespace spokecity {
namespace {

/// Misbehaves, and then claims that the straight line is a solution.
class BadPlanner : public ompl::base::Planner {
 public:
  BadPlanner(const ompl::base::SpaceInformationPtr& space, void (*misbehave)())
      : Planner(space, "Bad"), misbehave_(misbehave) {}

  ompl::base::PlannerStatus solve(
      const ompl::base::PlannerTerminationCondition& /*stop*/) override {
    misbehave_();
    const FlightSpace& space = flight_space_of(*si_);
    add_solution(*pdef_, {space.waypoint_of(pis_.nextStart()), space.waypoint_of(pis_.nextGoal())});
    return ompl::base::PlannerStatus::EXACT_SOLUTION;
  }

 private:
  void (*misbehave_)();
};

PlannerChoice bad_planner(const std::string& name, void (*misbehave)()) {
  return {name, [misbehave](const auto& space) {
            return std::make_shared<BadPlanner>(space, misbehave);
          }};
}

TEST(Benchmark, APlannerThatMisbehavesLosesOnlyItsRun) {
  const Benchmark benchmark = run_benchmark(
      Obstacles(tower_town()),
      {.query_count = 1,
       .planners = {bad_planner("dies", [] { std::raise(SIGKILL); }),
                    bad_planner("throws", [] { throw std::runtime_error("oops"); }),
                    bad_planner("quits", [] { _exit(0); }), bad_planner("hangs", [] { pause(); }),
                    bad_planner("cheats", [] {}), planner_named("RRTConnect")},
       .runs = 1,
       .jobs = 2,
       .timeout = 2});
  std::vector<RunStatus> statuses(benchmark.runs.size());
  std::ranges::transform(benchmark.runs, statuses.begin(), &BenchmarkRun::status);
  EXPECT_THAT(statuses,
              testing::ElementsAre(RunStatus::crashed, RunStatus::crashed, RunStatus::crashed,
                                   RunStatus::hung, RunStatus::invalid, RunStatus::solved));
  EXPECT_EQ(benchmark.runs[1].note, "oops");
}

TEST(Benchmark, QueriesAreBlockedSolvableAndRepeatWhateverTheJobs) {
  const Obstacles obstacles(tower_town());
  BenchmarkOptions options{.query_count = 3,
                           .planners = {planner_named("rrt*"), planner_named("KPIECE")},
                           .runs = 2,
                           .budget = {.iterations = 1500}};
  const Benchmark first = run_benchmark(obstacles, options);
  options.jobs = 3;
  options.queries = first.options.queries;
  const Benchmark second = run_benchmark(obstacles, options);
  for (const Query& query : first.options.queries) {
    EXPECT_FALSE(obstacles.keeps_clearance(query.start, query.goal, 5));
    EXPECT_GE(query.reference.length, 1.05 * (query.goal - query.start).norm());
    EXPECT_TRUE(query.reference.solvable);
  }
  ASSERT_EQ(first.runs.size(), 12U);
  for (std::size_t i = 0; i < first.runs.size(); ++i) {
    EXPECT_EQ(first.runs[i].length, second.runs[i].length);
    EXPECT_EQ(first.runs[i].figures.motion_checks, second.runs[i].figures.motion_checks);
  }
  EXPECT_NE(first.runs[0].length, first.runs[1].length);
  const std::vector<CostSample>& costs = first.runs[0].progress;
  ASSERT_FALSE(costs.empty());
  EXPECT_TRUE(std::ranges::is_sorted(costs, std::greater{}, &CostSample::cost));
  EXPECT_NEAR(costs.back().cost, first.runs[0].figures.found_length, 1e-4);
}

TEST(Benchmark, AnEmptyCityHasNoQueries) {
  EXPECT_THAT(
      refusal_of([] { run_benchmark(Obstacles(World{}), {.planners = {planner_named("RRT")}}); }),
      testing::HasSubstr("something between them"));
}

}  // namespace
}  // namespace spokecity
