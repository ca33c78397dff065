#pragma once

#include "figures/report/statistics.h"
#include "planner/benchmark/benchmark.h"

namespace spokecity {

/// The shortest length known for each query: its reference, or any run's.
std::vector<double> best_lengths(const Benchmark& benchmark);

struct PlannerSummary {
  std::string name;
  std::array<std::size_t, run_status_names.size()> counts{};  ///< Of runs, by status.
  std::size_t runs = 0;
  Estimate success;

  /// Medians over the solved runs; not numbers if there are none. Ratios are to the best lengths.
  double seconds = 0;
  double first_solution_seconds = 0;
  double length_ratio = 0;
  double tightened_length_ratio = 0;
};

/// One for each planner, in order.
std::vector<PlannerSummary> summarise(const Benchmark& benchmark);

/// When a solved run first had a path.
inline double first_solution_seconds(const BenchmarkRun& run) {
  return run.progress.empty() ? run.figures.seconds : run.progress.front().seconds;
}

/// The runs of one planner.
std::span<const BenchmarkRun> runs_of(const Benchmark& benchmark, std::size_t planner);

/// `value_of(run)` for each of the runs that is solved.
template <typename ValueOf>
std::vector<double> solved_values(std::span<const BenchmarkRun> runs, ValueOf value_of) {
  std::vector<double> values;
  for (const BenchmarkRun& run : runs) {
    if (run.solved()) values.push_back(value_of(run));
  }
  return values;
}

/// All that the results depend on but the city, the zones and the queries, by the options' keys.
Settings conditions_of(const Benchmark& benchmark);

}  // namespace spokecity
