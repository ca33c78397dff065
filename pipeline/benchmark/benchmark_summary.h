#pragma once

#include "figures/report/statistics.h"
#include "planner/benchmark/benchmark.h"

namespace spokecity {

/// The shortest tightened path of any run, for each query; not a number where none solved it.
std::vector<double> best_lengths(const Benchmark& benchmark);

/// What every ratio of lengths is to. No planner has a say in it.
inline double reference_length(const Benchmark& benchmark, const BenchmarkRun& run) {
  return benchmark.options.queries[run.query].reference.length;
}

/// Over all of a planner's runs. One that failed counts as infinitely long and slow.
struct AllRunsSummary {
  double median_ratio = 0;  ///< These four are of tightened lengths.
  double ratio_95th_percentile = 0;
  double worst_ratio = 0;
  double share_within_1_percent = 0;
  double median_seconds = 0;  ///< With the tightening.
};

struct PlannerSummary {
  std::string name;
  std::array<std::size_t, run_status_names.size()> counts{};  ///< Of runs, by status.
  std::size_t runs = 0;
  Estimate success;  ///< Its interval takes each query, not each run, for one trial.
  AllRunsSummary all_runs;

  /// Medians over the solved runs; not numbers if there are none.
  double seconds = 0;
  double first_solution_seconds = 0;
  double length_ratio = 0;
  double tightened_length_ratio = 0;
};

/// One for each planner, in order.
std::vector<PlannerSummary> summarise(const Benchmark& benchmark);

/// A search and its tightening.
inline double total_seconds(const BenchmarkRun& run) {
  return run.figures.seconds + run.figures.tightening_seconds;
}

/// Whether the run counted its iterations and motion checks, which an external planner's does not.
inline bool has_counts(const Benchmark& benchmark, const BenchmarkRun& run) {
  return run.has_figures() && !benchmark.options.planners[run.planner].solve;
}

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
