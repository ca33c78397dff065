#pragma once

#include "planner/benchmark/competitor.h"
#include "planner/benchmark/queries.h"
#include "planner/search/search.h"

namespace spokecity {

inline constexpr int most_benchmark_queries = 10'000;
inline constexpr Range benchmark_runs_range{1, 200'000};
inline constexpr Range benchmark_jobs_range{1, 256};

struct BenchmarkOptions {
  FlightRules rules;
  std::optional<Box2> area;  ///< As for `plan_path`; random queries' ends lie within it too.

  int query_count = 20;
  std::optional<double> detour;  ///< That random queries are drawn for; by default `usual_detour`.
  std::vector<Query> queries;  ///< Used instead of random ones, if there are any. Ends are enough.

  std::vector<Competitor> planners;
  int runs = 5;  ///< Of each planner on each query.
  SearchBudget budget;
  std::uint64_t seed = default_search_seed;

  int jobs = 1;  ///< Runs at once. More than one disturbs their times.

  /// Seconds until a run is killed as hung. By default 60, or 10 more than twice a budget of time.
  std::optional<double> timeout;

  std::function<int()> fork;  ///< As for `run_isolated`.
};

/// `invalid` is a path that the planner called exact, but that breaks the rules.
enum class RunStatus { solved, no_path, invalid, crashed, hung };
inline constexpr Names<5> run_status_names{"solved", "no-path", "invalid", "crashed", "hung"};

struct BenchmarkRun {
  std::size_t planner = 0;  ///< These three count from 0.
  std::size_t query = 0;
  std::size_t repeat = 0;
  std::uint64_t seed = 0;  ///< The same for every planner.

  RunStatus status = RunStatus::crashed;
  Message note;  ///< What went wrong.
  SearchFigures figures;
  double length = 0;  ///< These two are of the tightened path, if it is solved.
  double clearance = 0;
  std::vector<CostSample> progress;
  Polyline track;  ///< The tightened path seen from above, for a query's first run only.

  bool solved() const { return status == RunStatus::solved; }
  bool has_figures() const { return status != RunStatus::crashed && status != RunStatus::hung; }
};

struct Benchmark {
  BenchmarkOptions options;        ///< With the queries graded, and the defaults set.
  std::vector<Settings> settings;  ///< Of each planner.
  std::vector<BenchmarkRun> runs;  ///< By planner, then query, then repeat.
  double resolution = 0;
  double seconds = 0;
};

/// Where paths may go. Throws InputError for a given query that breaks the rules.
Box2 benchmark_area(const Obstacles& obstacles, const BenchmarkOptions& options);

/// Throws InputError, naming the option, for a value out of range or a planner that does not suit.
void require_valid(const BenchmarkOptions& options);

/// Each run is a process of its own, so a planner that crashes or hangs loses only that run, and a
/// planner must not use TBB. Unless the budget is a time, all but the times is repeatable.
Benchmark run_benchmark(const Obstacles& obstacles, BenchmarkOptions options,
                        const Progress& progress = {});

}  // namespace spokecity
