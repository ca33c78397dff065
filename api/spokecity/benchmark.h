#pragma once

#include <spokecity/spokecity.h>

#include <functional>

namespace ompl::base {
class Planner;
class SpaceInformation;
}  // namespace ompl::base

/// `spokecity bench` with OMPL planners of your own. Link the same OMPL as Spokecity does. A
/// program written against this header compiles with every later release.
namespace spokecity {

struct OwnPlanner {
  std::string name;

  /// Called in a new process for each run.
  std::function<std::shared_ptr<ompl::base::Planner>(
      const std::shared_ptr<ompl::base::SpaceInformation>&)>
      make;

  std::uint64_t iterations = 10000;  ///< Its budget where none is given.
};

struct BenchmarkRequest {
  std::string city_file;
  std::string folder;                ///< For queries.csv, runs.csv, benchmark.log and report.html.
  std::vector<OwnPlanner> planners;  ///< They are run after those that the options name.

  Flags options;  ///< Those of `spokecity bench`.
};

/// Over all of a planner's runs. One that failed counts as infinitely long and slow.
struct PlannerResult {
  std::string name;
  double success_rate = 0;
  double median_ratio = 0;  ///< Of the tightened length to the reference.
  double median_time = 0;
};

struct BenchmarkAnswer {
  std::vector<PlannerResult> planners;
  std::vector<std::string> warnings;
};

/// Runs the benchmark and writes its files. Throws Error for a bad file or option.
SPOKECITY_API BenchmarkAnswer benchmark_planners(const BenchmarkRequest& request);

}  // namespace spokecity
