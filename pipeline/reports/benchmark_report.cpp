#include "pipeline/reports/benchmark_report.h"

#include "pipeline/benchmark/benchmark_summary.h"
#include "pipeline/benchmark/paired_comparison.h"

namespace spokecity {
namespace {

std::string report_key_for(std::string_view name) {
  std::string key(name);
  std::ranges::replace(key, '-', '_');
  return key;
}

Report references_report(const std::vector<Query>& queries) {
  Report report;
  for (std::size_t kind = 0; kind < reference_kind_names.size(); ++kind) {
    report.count(report_key_for(reference_kind_names[kind]),
                 std::ranges::count(queries, static_cast<ReferenceKind>(kind),
                                    [](const Query& query) { return query.reference.kind; }));
  }
  std::vector<double> detours;
  for (const Query& query : queries) {
    if (std::isfinite(query.reference.detour)) detours.push_back(query.reference.detour);
  }
  return report.number("median_detour", quantile_of(detours, 0.5), "", 3);
}

Report all_runs_report(const AllRunsSummary& runs) {
  return Report()
      .number("median_ratio", runs.median_ratio, "", 4)
      .number("ratio_95th_percentile", runs.ratio_95th_percentile, "", 4)
      .number("worst_ratio", runs.worst_ratio, "", 4)
      .number("share_within_1_percent", runs.share_within_1_percent, "", 3)
      .number("median_time", runs.median_seconds, "s", 5);
}

void add_estimate(Report& report, const std::string& key, const Estimate& estimate, int decimals) {
  report.number(key, estimate.value, "", decimals);
  if (std::isfinite(estimate.low)) {
    report.numbers(key + "_interval", {estimate.low, estimate.high}, "", decimals);
  } else {
    report.number(key + "_interval", estimate.low);
  }
}

std::vector<Report> comparison_reports(const Benchmark& benchmark) {
  std::vector<Report> reports;
  for (const PairedComparison& pair : compare_with_first(benchmark)) {
    Report& report = reports.emplace_back()
                         .text("planner", pair.planner)
                         .text("baseline", benchmark.options.planners.front().name)
                         .count("better", pair.better)
                         .count("tied", pair.tied)
                         .count("worse", pair.worse)
                         .count("both_solved", pair.both_solved);
    add_estimate(report, "success_difference", pair.success_difference, 3);
    add_estimate(report, "length_ratio", pair.length_ratio, 4);
    add_estimate(report, "tightened_length_ratio", pair.tightened_length_ratio, 4);
    add_estimate(report, "time_ratio", pair.time_ratio, 2);
  }
  return reports;
}

}  // namespace

std::vector<Report> reference_reports(const Benchmark& benchmark) {
  std::vector<Report> reports;
  reports.reserve(benchmark.options.queries.size());
  for (const Query& query : benchmark.options.queries) {
    const std::size_t number = reports.size() + 1;
    reports.emplace_back()
        .count("query", number)
        .text("reference", name_of(query.reference.kind, reference_kind_names))
        .number("reference_length", query.reference.length, "m")
        .number("detour", query.reference.detour, "", 4)
        .text("solvable", solvability_of(query.reference));
  }
  return reports;
}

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
      report.count(report_key_for(run_status_names[status]), summary.counts[status]);
    }
    report.number("success_rate", summary.success.value, "", 3)
        .numbers("success_rate_interval", {summary.success.low, summary.success.high}, "", 3)
        .number("median_time", summary.seconds, "s", 5)
        .number("median_first_solution_time", summary.first_solution_seconds, "s", 5)
        .number("median_length_ratio", summary.length_ratio, "", 4)
        .number("median_tightened_length_ratio", summary.tightened_length_ratio, "", 4)
        .group("all_runs", all_runs_report(summary.all_runs));
  }
  return Report()
      .count("queries", queries.size())
      .group("difficulty", std::move(grades))
      .group("references", references_report(queries))
      .list("planners", std::move(planners))
      .list("comparisons", comparison_reports(benchmark))
      .number("map_resolution", benchmark.resolution, "m")
      .number("time", benchmark.seconds, "s", 1);
}

}  // namespace spokecity
