#include "pipeline/benchmark/benchmark_summary.h"

#include <fmt/core.h>

namespace spokecity {
namespace {

AllRunsSummary summarise_all_runs(const Benchmark& benchmark, std::span<const BenchmarkRun> runs) {
  std::vector<double> ratios = solved_values(
      runs, [&](const BenchmarkRun& run) { return run.length / reference_length(benchmark, run); });
  std::vector<double> seconds = solved_values(runs, total_seconds);
  for (auto* values : {&ratios, &seconds}) {
    values->resize(runs.size(), std::numeric_limits<double>::infinity());
  }
  const double near = std::ranges::count_if(ratios, [](double ratio) { return ratio <= 1.01; });
  return {quantile_of(ratios, 0.5), quantile_of(ratios, 0.95), quantile_of(ratios, 1),
          near / runs.size(), quantile_of(seconds, 0.5)};
}

}  // namespace

std::vector<double> best_lengths(const Benchmark& benchmark) {
  std::vector<double> best(benchmark.options.queries.size(),
                           std::numeric_limits<double>::quiet_NaN());
  for (const BenchmarkRun& run : benchmark.runs) {
    if (run.solved()) best[run.query] = std::fmin(best[run.query], run.length);
  }
  return best;
}

std::span<const BenchmarkRun> runs_of(const Benchmark& benchmark, std::size_t planner) {
  const std::size_t each = benchmark.runs.size() / benchmark.options.planners.size();
  return std::span(benchmark.runs).subspan(planner * each, each);
}

std::vector<PlannerSummary> summarise(const Benchmark& benchmark) {
  std::vector<PlannerSummary> summaries(benchmark.options.planners.size());
  for (std::size_t planner = 0; planner < summaries.size(); ++planner) {
    const std::span<const BenchmarkRun> runs = runs_of(benchmark, planner);
    const auto median = [&](auto value_of) {
      return quantile_of(solved_values(runs, value_of), 0.5);
    };
    PlannerSummary& summary = summaries[planner];
    summary = {.name = benchmark.options.planners[planner].name,
               .runs = runs.size(),
               .all_runs = summarise_all_runs(benchmark, runs),
               .seconds = median([](const BenchmarkRun& run) { return run.figures.seconds; }),
               .first_solution_seconds = median(first_solution_seconds),
               .length_ratio = median([&](const BenchmarkRun& run) {
                 return run.figures.found_length / reference_length(benchmark, run);
               }),
               .tightened_length_ratio = median([&](const BenchmarkRun& run) {
                 return run.length / reference_length(benchmark, run);
               })};
    for (const BenchmarkRun& run : runs) ++summary.counts[static_cast<std::size_t>(run.status)];
    summary.success = share_of(1.0 * summary.counts[0] / benchmark.options.runs,
                               benchmark.options.queries.size());
    summary.success.value = 1.0 * summary.counts[0] / runs.size();
  }
  return summaries;
}

Settings conditions_of(const Benchmark& benchmark) {
  const BenchmarkOptions& options = benchmark.options;
  const FlightRules& rules = options.rules;
  Settings conditions{{"vehicle", std::string(name_of(rules.vehicle, airframe_names))}};
  const auto add = [&](const char* name, const std::optional<double>& value) {
    if (value) conditions.emplace_back(name, number_text(*value, 1e-9));
  };
  add("clearance", rules.clearance);
  if (rules.pass_under) conditions.emplace_back("pass-under", "on");
  add("ceiling", rules.ceiling);
  add("max-altitude", rules.max_altitude);
  if (rules.vehicle == Airframe::fixed_wing) {
    add("turn-radius", rules.turn_radius);
    add("max-climb", degrees(rules.max_climb));
    add("max-descent", degrees(rules.max_descent));
  }
  if (const auto& area = options.area) {
    conditions.emplace_back("area", fmt::format("{},{},{},{}", area->min().x(), area->min().y(),
                                                area->max().x(), area->max().y()));
  }
  conditions.emplace_back("seed", std::to_string(options.seed));
  add("detour", options.detour);
  add("runs", options.runs);
  add("iterations", options.budget.iterations);
  add("time", options.budget.seconds);
  add("timeout", options.timeout);
  add("jobs", options.jobs);
  return conditions;
}

}  // namespace spokecity
