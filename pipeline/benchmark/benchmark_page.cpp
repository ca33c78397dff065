#include "pipeline/benchmark/benchmark_page.h"

#include <fmt/format.h>

#include <numeric>

#include "figures/map/city_map.h"
#include "figures/report/html_page.h"
#include "pipeline/benchmark/benchmark_charts.h"
#include "pipeline/benchmark/benchmark_summary.h"
#include "pipeline/benchmark/paired_comparison.h"
#include "pipeline/map/map_svg.h"
#include "world/base/version.h"

namespace spokecity {
namespace {

using PageTable = std::vector<std::vector<std::string>>;

Message budget_sentence(const BenchmarkOptions& options) {
  if (options.budget.seconds) return fmt::format("Each run had {} s.", *options.budget.seconds);
  if (options.budget.iterations) {
    return fmt::format("Each run had {} iterations, whose cost differs between planners.",
                       *options.budget.iterations);
  }
  return "Each planner had its own default number of iterations, so their times differ; for equal "
         "times, give @time.";
}

/// Infinity stands for a failed run.
std::string figure_cell(double value, int decimals) {
  if (std::isinf(value)) return "failed";
  return std::isnan(value) ? "" : fmt::format("{:.{}f}", value, decimals);
}

std::string estimate_cell(const Estimate& estimate, double scale, int decimals) {
  std::string cell = figure_cell(scale * estimate.value, decimals);
  if (!std::isfinite(estimate.low)) return cell;
  return fmt::format("{} ({} to {})", cell, figure_cell(scale * estimate.low, decimals),
                     figure_cell(scale * estimate.high, decimals));
}

std::string reference_sentence(const std::vector<Query>& queries) {
  const auto count = [&](ReferenceKind kind) {
    return std::ranges::count(queries, kind, [](const Query& each) { return each.reference.kind; });
  };
  return fmt::format(
      "Lengths are ratios to a reference that no planner supplied. Queries whose reference is the "
      "optimum, to 0.1%: {}. A lower bound, so that a ratio may overstate the excess: {}. Proved "
      "to "
      "have no path: {}.",
      count(ReferenceKind::optimum), count(ReferenceKind::lower_bound),
      count(ReferenceKind::no_path));
}

void add_summary(HtmlPage& page, const Benchmark& benchmark) {
  PageTable all{{"Planner", "Solved, % (95% interval)", "Median length", "95th percentile", "Worst",
                 "Within 1%", "Median time (ms)"}};
  PageTable solved{{"Planner", "No path", "Invalid", "Crashed", "Hung", "First path (ms)",
                    "Search (ms)", "As found", "Tightened"}};
  for (const PlannerSummary& planner : summarise(benchmark)) {
    const AllRunsSummary& runs = planner.all_runs;
    all.push_back({planner.name, estimate_cell(planner.success, 100, 1),
                   figure_cell(runs.median_ratio, 3), figure_cell(runs.ratio_95th_percentile, 3),
                   figure_cell(runs.worst_ratio, 3),
                   fmt::format("{:.1f}%", 100 * runs.share_within_1_percent),
                   figure_cell(1000 * runs.median_seconds, 2)});
    solved.push_back({planner.name});
    for (std::size_t status = 1; status < planner.counts.size(); ++status) {
      solved.back().push_back(std::to_string(planner.counts[status]));
    }
    solved.back().insert(
        solved.back().end(),
        {figure_cell(1000 * planner.first_solution_seconds, 2),
         figure_cell(1000 * planner.seconds, 2), figure_cell(planner.length_ratio, 3),
         figure_cell(planner.tightened_length_ratio, 3)});
  }
  page.paragraph(reference_sentence(benchmark.options.queries))
      .table(all)
      .paragraph(
          "Over all runs, with the tightening that every path gets. A failed run counts as "
          "infinitely long and slow.")
      .table(solved)
      .paragraph("The failures, and medians over the solved runs alone.");
}

void add_comparisons(HtmlPage& page, const Benchmark& benchmark) {
  PageTable rows{{"Planner", "Better, tied, worse", "Success, points more", "Both solved",
                  "Length ratio", "Time ratio"}};
  for (const PairedComparison& pair : compare_with_first(benchmark)) {
    rows.push_back(
        {pair.planner, fmt::format("{}, {}, {}", pair.better, pair.tied, pair.worse),
         estimate_cell(pair.success_difference, 100, 0), std::to_string(pair.both_solved),
         estimate_cell(pair.tightened_length_ratio, 1, 3), estimate_cell(pair.time_ratio, 1, 2)});
  }
  if (rows.size() == 1) return;
  page.heading("Beside " + benchmark.options.planners.front().name)
      .table(rows)
      .paragraph(
          "Paired by query, with 95% intervals. A planner is better on a query if it solves more "
          "runs, or as many with paths over 0.1% shorter. Ratios are geometric means, with "
          "tightening, over the queries that both solved.");
}

void add_queries(HtmlPage& page, const Benchmark& benchmark) {
  const std::vector<Query>& queries = benchmark.options.queries;
  const std::vector<double> best = best_lengths(benchmark);
  PageTable rows{
      {"Query", "Difficulty", "Solvable", "Reference (m)", "Which is", "Detour", "Best run (m)"}};
  for (std::size_t i = 0; i < queries.size(); ++i) {
    const Reference& reference = queries[i].reference;
    rows.push_back({std::to_string(i + 1),
                    std::string(name_of(queries[i].difficulty, difficulty_names)),
                    std::string(solvability_of(reference)), figure_cell(reference.length, 1),
                    std::string(name_of(reference.kind, reference_kind_names)),
                    figure_cell(reference.detour, 3), figure_cell(best[i], 1)});
  }
  page.heading("Queries").table(rows).paragraph(
      "The detour is the reference over the straight line. The shortest path lies between the "
      "reference and the best run.");
}

/// The easiest, the hardest and two between: more would hide the map.
std::vector<std::size_t> queries_to_draw(const std::vector<Query>& queries) {
  std::vector<std::size_t> by_effort(queries.size());
  std::iota(by_effort.begin(), by_effort.end(), 0);
  std::ranges::stable_sort(by_effort, {}, [&](std::size_t i) { return queries[i].effort; });
  constexpr std::size_t most_drawn = 4;
  if (by_effort.size() <= most_drawn) return by_effort;
  std::vector<std::size_t> chosen(most_drawn);
  for (std::size_t i = 0; i < most_drawn; ++i) {
    chosen[i] = by_effort[i * (by_effort.size() - 1) / (most_drawn - 1)];
  }
  return chosen;
}

void add_paths_map(HtmlPage& page, const Benchmark& benchmark, const World& world,
                   const NoFlyZones& zones) {
  const BenchmarkOptions& options = benchmark.options;
  const std::vector<std::size_t> drawn = queries_to_draw(options.queries);
  MapView view;
  view.layers.hide(MapLayer::labels).hide(MapLayer::trees).hide(MapLayer::contours);
  Box2 shown = world.city.bounds();
  for (const BenchmarkRun& run : benchmark.runs) {
    if (run.track.empty() || std::ranges::count(drawn, run.query) == 0) continue;
    view.paths.push_back(
        {options.planners[run.planner].name, run.track, series_color(run.planner)});
    shown.extend(bounds_of(run.track));
  }
  for (const NoFlyZone& zone : zones) {
    view.paths.push_back({"No-fly zone", closed_line(zone.outline.outer), rgb(0xff0000)});
  }
  view.window = window_on(grown(shown, shown.sizes().maxCoeff() / 50), 840, 840);
  std::string svg = map_svg(CityMap(world).draw(view));

  std::vector<std::string> names;
  names.reserve(drawn.size());
  for (const std::size_t number : drawn) {
    const Query& query = options.queries[number];
    names.push_back(
        fmt::format("{} ({})", number + 1, name_of(query.difficulty, difficulty_names)));
    const Vec2 pixel = view.window.pixel_of(plan_of(query.start));
    svg.insert(
        svg.rfind("</svg>"),
        fmt::format(R"(<circle cx="{0:.1f}" cy="{1:.1f}" r="11" fill="#fff" stroke="#26262a"/>)"
                    R"(<text x="{0:.1f}" y="{1:.1f}" dy="4" font-size="11" fill="#26262a" )"
                    R"(text-anchor="middle">{2}</text>)",
                    pixel.x(), pixel.y(), number + 1));
  }
  page.figure(svg,
              fmt::format("Each planner's first run, tightened, on queries {}. A query's number "
                          "is at its start. Where a path crosses a building, it is above it.",
                          fmt::join(names, ", ")));
}

void add_failures(HtmlPage& page, const Benchmark& benchmark, const Spelling& spell) {
  constexpr std::size_t most_listed = 20;
  PageTable rows{{"Planner", "Query", "Run", "Status", "Cause"}};
  for (const BenchmarkRun& run : benchmark.runs) {
    if (run.note.empty() || rows.size() > most_listed) continue;
    rows.push_back({benchmark.options.planners[run.planner].name, std::to_string(run.query + 1),
                    std::to_string(run.repeat + 1),
                    std::string(name_of(run.status, run_status_names)), run.note.text(spell)});
  }
  if (rows.size() == 1) return;
  page.heading("Runs that went wrong").table(rows);
  if (rows.size() > most_listed) page.paragraph("These are the first; runs.csv has them all.");
}

std::string settings_line(const Settings& settings, const Spelling& spell,
                          std::string_view between) {
  std::string line;
  for (const auto& [name, value] : settings)
    line += fmt::format("{}{}{} ", spell(name), between, value);
  return line;
}

void add_conditions(HtmlPage& page, const Benchmark& benchmark, const World& world,
                    const NoFlyZones& zones, const Spelling& spell) {
  const City& city = world.city;
  PageTable rows{{"Of", "Settings"},
                 {"Programs", fmt::format("Spokecity {}, OMPL {}", version(), ompl_version())},
                 {"City", fmt::format("{} by {} m, {} buildings, {} no-fly zones. {}",
                                      city.size.x(), city.size.y(), city.buildings.size(),
                                      zones.size(), settings_line(city.generator, spell, " "))},
                 {"Benchmark", settings_line(conditions_of(benchmark), spell, " ")}};
  const auto as_it_is = [](std::string_view name) { return std::string(name); };
  const SearchBudget& budget = benchmark.options.budget;
  for (std::size_t i = 0; i < benchmark.settings.size(); ++i) {
    const Competitor& planner = benchmark.options.planners[i];
    rows.push_back({planner.name, settings_line(benchmark.settings[i], as_it_is, "=")});
    if (!budget.iterations && !budget.seconds && !planner.solve) {
      rows.back()[1].insert(0, fmt::format("{} iterations. ", planner.iterations));
    }
  }
  page.heading("Conditions").table(rows);
}

}  // namespace

std::string benchmark_page(const Benchmark& benchmark, const World& world, const NoFlyZones& zones,
                           const Spelling& spell) {
  const BenchmarkOptions& options = benchmark.options;
  HtmlPage page(world.city.name.empty() ? "Planner benchmark"
                                        : "Planner benchmark: " + world.city.name);
  page.paragraph(
      fmt::format("A {} with {} m of clearance under a {} m ceiling. Queries: {}. Runs "
                  "of each planner on each: {}. {} Every path was checked against the "
                  "solids themselves.",
                  name_of(options.rules.vehicle, airframe_names), options.rules.clearance,
                  options.rules.ceiling, options.queries.size(), options.runs,
                  budget_sentence(options).text(spell)));
  add_summary(page, benchmark);
  add_comparisons(page, benchmark);
  page.heading("Success and cost over time")
      .figure(chart_svg(success_chart(benchmark)),
              "Success rate, with Wilson 95% intervals that take each query for one trial.")
      .figure(chart_svg(cost_chart(benchmark)),
              "Cost over time. A line starts once over half the runs have a path, and a run that "
              "has ended keeps its last.");
  page.heading("Time")
      .figure(chart_svg(first_solution_chart(benchmark)), "The runs that had a path by each time.")
      .figure(chart_svg(run_time_chart(benchmark)),
              "The runs that had ended with one by each time.");
  page.heading("Length")
      .figure(chart_svg(length_chart(benchmark, false)),
              "The runs whose path is within each margin. Margins under 0.01% are drawn at that.")
      .figure(chart_svg(length_chart(benchmark, true)), "The same after tightening.");
  add_paths_map(page.heading("Paths"), benchmark, world, zones);
  add_failures(page, benchmark, spell);
  add_queries(page, benchmark);
  add_conditions(page, benchmark, world, zones, spell);
  return page.document();
}

}  // namespace spokecity
