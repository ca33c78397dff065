#pragma once

#include "app/cli/report.h"
#include "app/tasks/benchmark/benchmark_summary.h"
#include "app/tasks/options.h"
#include "world/no_fly_zone.h"

namespace spokecity {

/// Every option of `spokecity bench` but the city, the output and the ground's.
const OptionSpecs& bench_options();

/// Reads any query file. Throws the InputError that a benchmark would for a bad value.
BenchmarkOptions benchmark_options_from(const OptionValues& options);

/// Runs a benchmark and writes queries.csv, runs.csv, benchmark.log and report.html into the
/// folder, which is made if need be. A failure leaves the old four as they were.
Benchmark benchmark_into(const std::filesystem::path& folder, const World& world,
                         const BenchmarkOptions& options, const NoFlyZones& zones = {},
                         const Progress& progress = {});

/// The zones that `bench_options` name, wherever the benchmark may fly.
NoFlyZones benchmark_zones(const OptionValues& values, const BenchmarkOptions& options,
                           const City& city, Warnings& warnings);

Report benchmark_report(const Benchmark& benchmark);

}  // namespace spokecity
