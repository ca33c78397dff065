#include "app/cli/benchmark_report.h"

#include "pipeline/benchmark/benchmark_summary.h"

namespace spokecity {

Report benchmark_report(const Benchmark& benchmark) {
  const std::vector<Query>& queries = benchmark.options.queries;
  Report grades;
  for (std::size_t grade = 0; grade < difficulty_names.size(); ++grade) {
    grades.count(std::string(difficulty_names[grade]),
                 std::ranges::count(queries, static_cast<Difficulty>(grade), &Query::difficulty));
  }
  std::vector<Report> planners;
  for (const PlannerSummary& summary : summarise(benchmark)) {
    Report& report =
        planners.emplace_back().text("planner", summary.name).count("runs", summary.runs);
    for (std::size_t status = 0; status < summary.counts.size(); ++status) {
      std::string key(run_status_names[status]);
      std::ranges::replace(key, '-', '_');
      report.count(std::move(key), summary.counts[status]);
    }
    report.number("success_rate", summary.success.value, "", 3)
        .number("median_time", summary.seconds, "s", 5)
        .number("median_first_solution_time", summary.first_solution_seconds, "s", 5)
        .number("median_length_ratio", summary.length_ratio, "", 4)
        .number("median_tightened_length_ratio", summary.tightened_length_ratio, "", 4);
  }
  return Report()
      .count("queries", queries.size())
      .group("difficulty", std::move(grades))
      .list("planners", std::move(planners))
      .number("map_resolution", benchmark.resolution, "m")
      .number("time", benchmark.seconds, "s", 1);
}

}  // namespace spokecity
