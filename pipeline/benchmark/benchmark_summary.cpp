#include "pipeline/benchmark/benchmark_summary.h"

#include <fmt/core.h>

namespace spokecity {

std::vector<double> best_lengths(const Benchmark& benchmark) {
  std::vector<double> best(benchmark.options.queries.size());
  std::ranges::transform(benchmark.options.queries, best.begin(), &Query::reference_length);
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
  const std::vector<double> best = best_lengths(benchmark);
  std::vector<PlannerSummary> summaries(benchmark.options.planners.size());
  for (std::size_t planner = 0; planner < summaries.size(); ++planner) {
    const std::span<const BenchmarkRun> runs = runs_of(benchmark, planner);
    const auto median = [&](auto value_of) {
      return quantile_of(solved_values(runs, value_of), 0.5);
    };
    PlannerSummary& summary = summaries[planner];
    summary = {.name = benchmark.options.planners[planner].name,
               .runs = runs.size(),
               .seconds = median([](const BenchmarkRun& run) { return run.figures.seconds; }),
               .first_solution_seconds = median(first_solution_seconds),
               .length_ratio = median([&](const BenchmarkRun& run) {
                 return run.figures.found_length / best[run.query];
               }),
               .tightened_length_ratio =
                   median([&](const BenchmarkRun& run) { return run.length / best[run.query]; })};
    for (const BenchmarkRun& run : runs) ++summary.counts[static_cast<std::size_t>(run.status)];
    summary.success = share_of(summary.counts[0], runs.size());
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
  add("runs", options.runs);
  add("iterations", options.budget.iterations);
  add("time", options.budget.seconds);
  add("timeout", options.timeout);
  add("jobs", options.jobs);
  return conditions;
}

}  // namespace spokecity
