#pragma once

#include "figures/report/statistics.h"
#include "planner/benchmark/benchmark.h"

namespace spokecity {

/// One planner beside another, query by query. Runs on one query are not independent, so each
/// query is one observation. Intervals are Student's, and are not numbers with fewer than two.
struct PairedComparison {
  std::string planner;

  /// Queries on which it solved more runs, or as many with tightened paths over 0.1% shorter.
  std::size_t better = 0;
  std::size_t tied = 0;
  std::size_t worse = 0;
  Estimate success_difference;

  /// Geometric means over the queries that both solved at least once. Times include tightening.
  std::size_t both_solved = 0;
  Estimate length_ratio;
  Estimate tightened_length_ratio;
  Estimate time_ratio;
};

/// Each planner after the first, beside the first.
std::vector<PairedComparison> compare_with_first(const Benchmark& benchmark);

}  // namespace spokecity
