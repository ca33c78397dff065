#include "pipeline/benchmark/benchmark_charts.h"

#include <fmt/core.h>

#include "pipeline/benchmark/benchmark_summary.h"

namespace spokecity {
namespace {

/// On a logarithmic axis the reference itself has to stand somewhere, in percent.
constexpr double least_excess = 0.01;

double excess_percent(double length, double reference) {
  return std::max(100 * (length / reference - 1), least_excess);
}

/// Of a value of the solved runs, as a share of all runs.
template <typename ValueOf>
Chart distribution_chart(const Benchmark& benchmark, std::string label, ValueOf value_of) {
  constexpr std::size_t most_steps = 400;
  Chart chart{.x = {std::move(label), true},
              .y = {.label = "Runs (%)", .least = 0, .most = 100},
              .style = ChartStyle::steps};
  double greatest = 0;
  for (std::size_t planner = 0; planner < benchmark.options.planners.size(); ++planner) {
    const std::span<const BenchmarkRun> runs = runs_of(benchmark, planner);
    std::vector<double> values = solved_values(runs, value_of);
    std::ranges::sort(values);
    chart.series.push_back({benchmark.options.planners[planner].name});
    if (values.empty()) continue;
    std::vector<ChartPoint>& points = chart.series.back().points;
    points.push_back({values.front(), 0});
    for (std::size_t count = 1; count <= values.size(); ++count) {
      if ((values.size() - count) % (values.size() / most_steps + 1) != 0) continue;
      points.push_back({values[count - 1], 100.0 * count / runs.size()});
    }
    greatest = std::max(greatest, values.back());
  }
  for (ChartSeries& series : chart.series) {
    if (!series.points.empty()) series.points.push_back({greatest, series.points.back().y});
  }
  return chart;
}

}  // namespace

Chart success_chart(const Benchmark& benchmark) {
  const std::vector<Query>& queries = benchmark.options.queries;
  Chart chart{.x = {"Difficulty (queries)"},
              .y = {.label = "Runs solved (%)", .least = 0, .most = 100},
              .style = ChartStyle::points};
  for (const PlannerChoice& planner : benchmark.options.planners)
    chart.series.push_back({planner.name});
  // The grade past the last stands for all.
  for (std::size_t grade = 0; grade <= difficulty_names.size(); ++grade) {
    const bool all = grade == difficulty_names.size();
    const auto counts = [&](const Query& query) {
      return all || static_cast<std::size_t>(query.difficulty) == grade;
    };
    const auto count = std::ranges::count_if(queries, counts);
    if (count == 0) continue;
    for (std::size_t planner = 0; planner < chart.series.size(); ++planner) {
      const auto solved = std::ranges::count_if(runs_of(benchmark, planner), [&](const auto& run) {
        return run.solved() && counts(queries[run.query]);
      });
      const Estimate share = share_of(1.0 * solved / benchmark.options.runs, count);
      chart.series[planner].points.push_back({static_cast<double>(chart.x.categories.size()),
                                              100 * share.value, 100 * share.low,
                                              100 * share.high});
    }
    chart.x.categories.push_back(
        fmt::format("{} ({})", all ? "all" : difficulty_names[grade], count));
  }
  return chart;
}

Chart first_solution_chart(const Benchmark& benchmark) {
  return distribution_chart(benchmark, "Time to the first path (ms)", [](const BenchmarkRun& run) {
    return 1000 * first_solution_seconds(run);
  });
}

Chart run_time_chart(const Benchmark& benchmark) {
  return distribution_chart(benchmark, "Time of the whole search (ms)",
                            [](const BenchmarkRun& run) { return 1000 * run.figures.seconds; });
}

Chart length_chart(const Benchmark& benchmark, bool tightened) {
  return distribution_chart(
      benchmark,
      fmt::format("Length {}, over the reference (%)", tightened ? "once tightened" : "as found"),
      [&](const BenchmarkRun& run) {
        return excess_percent(tightened ? run.length : run.figures.found_length,
                              reference_length(benchmark, run));
      });
}

Chart cost_chart(const Benchmark& benchmark) {
  double earliest = std::numeric_limits<double>::infinity();
  double latest = 0;
  for (const BenchmarkRun& run : benchmark.runs) {
    if (!run.solved()) continue;
    earliest = std::min(earliest, first_solution_seconds(run));
    latest = std::max(latest, run.figures.seconds);
  }
  Chart chart{.x = {"Time (ms)", true},
              .y = {"Median length over the reference (%)", true},
              .style = ChartStyle::lines};
  constexpr int moments = 100;
  for (std::size_t planner = 0; planner < benchmark.options.planners.size(); ++planner) {
    chart.series.push_back({benchmark.options.planners[planner].name});
    for (int moment = 0; moment <= moments && latest > 0; ++moment) {
      const double now =
          latest * std::pow(earliest / latest, 1 - static_cast<double>(moment) / moments);
      std::vector<double> excesses;
      for (const BenchmarkRun& run : runs_of(benchmark, planner)) {
        const auto later = std::ranges::upper_bound(run.progress, now, {}, &CostSample::seconds);
        const bool has_path = run.solved() && later != run.progress.begin();
        excesses.push_back(has_path
                               ? excess_percent(later[-1].cost, reference_length(benchmark, run))
                               : std::numeric_limits<double>::infinity());
      }
      const double median = quantile_of(std::move(excesses), 0.5);
      if (std::isfinite(median)) chart.series.back().points.push_back({1000 * now, median});
    }
  }
  return chart;
}

}  // namespace spokecity
