#pragma once

#include "pipeline/benchmark/benchmark_summary.h"
#include "pipeline/benchmark/external_planner.h"
#include "pipeline/planning/rule_options.h"

namespace spokecity {

struct BenchOptions {
  /// How many random ones, or a table of them.
  OrFile<int> queries = BenchmarkOptions{}.query_count;
  std::optional<double> detour;

  /// With none, all the built-in ones that suit the vehicle.
  std::vector<PlannerChoice> planners{built_in_planners().front(), planner_named("RRTConnect")};
  std::vector<Competitor> own;  ///< A program's. These two come after them.
  std::vector<ExternalPlanner> external;

  int runs = BenchmarkOptions{}.runs;
  int jobs = BenchmarkOptions{}.jobs;
  std::optional<double> timeout;
  SearchOptions search;
  RuleOptions rules;

  bool only_own = false;      ///< Leaves out `planners`.
  std::function<int()> fork;  ///< As for `run_isolated`.
};

OptionTable options_of(BenchOptions& options);

/// Both read any table of queries, and throw InputError for a bad value. External planners
/// can be run only with the path of an ExternalFolder.
void require_valid(const BenchOptions& options);
BenchmarkOptions benchmark_options_of(const BenchOptions& options,
                                      const std::filesystem::path& external_folder = {});

struct BenchResult {
  Benchmark benchmark;
  NoFlyZones zones;
};

BenchResult compare_planners(const World& world, const BenchOptions& options, Warnings& warnings,
                             const Progress& progress = {});

/// The first is the table of queries, which a later benchmark may read and write again.
inline constexpr Names<4> benchmark_files{"queries.csv", "runs.csv", "benchmark.log",
                                          "report.html"};

/// Throws InputError if those could not be written there. Makes no folder.
void require_benchmark_folder(const std::filesystem::path& folder);

/// Makes the folder if need be. A failure leaves the old files as they were. `spell` is for the
/// options that they name.
void write_benchmark(const BenchResult& result, const World& world,
                     const std::filesystem::path& folder, const Spelling& spell = spell_as_keyword);

}  // namespace spokecity
