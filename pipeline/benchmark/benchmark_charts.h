#pragma once

#include "figures/report/chart.h"
#include "planner/benchmark/benchmark.h"

// Each chart has a series for each planner, in order. Lengths are percentages over the reference.
namespace spokecity {

/// The share of runs solved, for each difficulty and for all.
Chart success_chart(const Benchmark& benchmark);

/// The share of all runs that had a path by each time.
Chart first_solution_chart(const Benchmark& benchmark);

/// The share of all runs whose path is no longer than each length.
Chart length_chart(const Benchmark& benchmark, bool tightened);

/// The median over all runs of the best path so far, where over half have one.
Chart cost_chart(const Benchmark& benchmark);

/// The share of all runs that were solved and over by each time.
Chart run_time_chart(const Benchmark& benchmark);

}  // namespace spokecity
