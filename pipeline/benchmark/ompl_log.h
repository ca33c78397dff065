#pragma once

#include "planner/benchmark/benchmark.h"

namespace spokecity {

/// The benchmark as one experiment in OMPL's log format, which `ompl_benchmark_statistics` turns
/// into a database for Planner Arena. All queries' runs are pooled, and each has its `query`.
std::string ompl_log(const Benchmark& benchmark, const std::string& experiment,
                     const Spelling& spell);

}  // namespace spokecity
