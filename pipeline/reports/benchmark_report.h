#pragma once

#include "pipeline/reports/report.h"
#include "planner/benchmark/benchmark.h"

namespace spokecity {

Report benchmark_report(const Benchmark& benchmark);

/// One for each query.
std::vector<Report> reference_reports(const Benchmark& benchmark);

}  // namespace spokecity
