#include "app/sweep/summary_page.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "app/sweep/mean_estimate.h"
#include "app/sweep/results_table.h"
#include "app/sweep/steps.h"
#include "figures/report/chart.h"
#include "figures/report/html_page.h"
#include "world/base/version.h"

namespace spokecity {
namespace {

constexpr std::size_t most_plots = 24;
constexpr std::size_t most_series = 8;
constexpr std::size_t most_listed_rows = 200;

/// The cases that differ only in their seeds.
struct CaseGroup {
  Settings settings;  ///< The options that vary, then the split if there are splits.
  std::vector<const CaseRecord*> records;
};

std::vector<CaseGroup> groups_of(const Study& study, const std::vector<CaseRecord>& records) {
  std::vector<CaseGroup> groups;
  for (std::size_t i = 0; i < records.size(); ++i) {
    const StudyCase chosen = case_of(study, i + 1);
    Settings settings = chosen.varied;
    for (auto& setting : settings) setting.first.erase(0, setting.first.find('.') + 1);
    if (!chosen.seed.split.empty()) settings.emplace_back("split", chosen.seed.split);
    if (settings.empty()) settings.emplace_back("cases", "all");
    if (groups.empty() || groups.back().settings != settings) groups.push_back({settings});
    groups.back().records.push_back(&records[i]);
  }
  return groups;
}

std::vector<double> samples_of(const CaseGroup& group, const std::string& column) {
  std::vector<double> samples;
  for (const CaseRecord* record : group.records) {
    if (const double* number = std::get_if<double>(result_of(*record, column))) {
      samples.push_back(*number);
    }
  }
  return samples;
}

/// A column of numbers, and all that it holds.
struct PlottedColumn {
  std::string name;
  std::set<double> values;

  Measure measure() const {
    if (name.ends_with(".succeeded") || name.ends_with(".found")) return Measure::yes_or_no;
    if (name.ends_with("success_rate")) return Measure::fraction;
    return *values.begin() >= 0 ? Measure::amount : Measure::any;
  }
};

std::vector<PlottedColumn> columns_to_plot(const Study& study, const std::vector<CaseGroup>& groups,
                                           const std::vector<std::string>& all,
                                           Warnings& warnings) {
  std::vector<PlottedColumn> columns;
  for (const std::string& name : study.plots.empty() ? all : study.plots) {
    PlottedColumn column{name};
    for (const CaseGroup& group : groups) {
      for (const double sample : samples_of(group, name)) column.values.insert(sample);
    }
    if (!study.plots.empty() && column.values.empty()) {
      const std::vector<std::string_view> names(all.begin(), all.end());
      warnings.push_back(fmt::format(R"(no case has a number in "{}" to plot; the nearest is "{}")",
                                     name, nearest_name(name, names)));
    }
    if (column.values.empty()) continue;
    const bool tells = column.values.size() > 1 || column.measure() <= Measure::fraction;
    if (!study.plots.empty() || (tells && !name.ends_with(".seed"))) columns.push_back(column);
  }
  if (study.plots.empty() && columns.size() > most_plots) {
    // The steps' results matter more than the city's.
    std::ranges::stable_sort(columns, {},
                             [](const auto& each) { return each.name.starts_with("city."); });
    columns.resize(most_plots);
  }
  return columns;
}

/// The first setting runs along the x axis, and each choice of the rest is a series.
Chart chart_of(const PlottedColumn& column, const std::vector<CaseGroup>& groups) {
  Chart chart{{groups[0].settings[0].first}, {column.name.substr(column.name.rfind('.') + 1)}};
  std::ranges::replace(chart.y.label, '_', ' ');
  if (column.measure() <= Measure::fraction) chart.y = {chart.y.label, false, 0, 1};
  const bool numeric = std::ranges::all_of(groups, [](const CaseGroup& group) {
    return parse_number(group.settings[0].second).has_value();
  });
  if (!numeric) chart.style = ChartStyle::points;

  for (const CaseGroup& group : groups) {
    const std::string& place = group.settings[0].second;
    auto& categories = chart.x.categories;
    if (!numeric && (categories.empty() || categories.back() != place)) categories.push_back(place);
    std::vector<std::string> rest;
    for (const auto& [name, value] : std::span(group.settings).subspan(1)) {
      rest.push_back(fmt::format("{} {}", name, value));
    }
    const std::string name = rest.empty() ? "mean" : fmt::format("{}", fmt::join(rest, ", "));
    auto series = std::ranges::find(chart.series, name, &ChartSeries::name);
    if (series == chart.series.end()) {
      if (chart.series.size() == most_series) continue;
      series = chart.series.insert(series, {name});
    }
    const std::vector<double> samples = samples_of(group, column.name);
    if (samples.empty()) continue;
    const Estimate mean = estimate_mean(samples, column.measure());
    series->points.push_back({numeric ? *parse_number(place) : categories.size() - 1.0, mean.value,
                              mean.low, mean.high});
  }
  for (ChartSeries& series : chart.series) std::ranges::sort(series.points, {}, &ChartPoint::x);
  return chart;
}

std::string figure_text(double value) {
  return std::abs(value) >= 1000 ? fmt::format("{:.0f}", value) : fmt::format("{:.4g}", value);
}

std::vector<std::vector<std::string>> table_of(const PlottedColumn& column,
                                               const std::vector<CaseGroup>& groups) {
  std::vector<std::vector<std::string>> rows(1);
  for (const auto& setting : groups[0].settings) rows[0].push_back(setting.first);
  rows[0].insert(rows[0].end(), {"cities", "mean", "95% interval"});
  for (const CaseGroup& group :
       std::span(groups).first(std::min(groups.size(), most_listed_rows))) {
    auto& row = rows.emplace_back();
    for (const auto& setting : group.settings) row.push_back(setting.second);
    const std::vector<double> samples = samples_of(group, column.name);
    row.push_back(fmt::format("{} of {}", samples.size(), group.records.size()));
    if (!samples.empty()) {
      const Estimate mean = estimate_mean(samples, column.measure());
      row.push_back(figure_text(mean.value));
      if (!std::isnan(mean.low))
        row.push_back(figure_text(mean.low) + " to " + figure_text(mean.high));
    }
    row.resize(rows[0].size());
  }
  return rows;
}

void add_unfinished(const std::vector<CaseRecord>& records, HtmlPage& page) {
  std::vector<std::vector<std::string>> rows{{"case", "status", "message"}};
  for (std::size_t i = 0; i < records.size() && rows.size() <= most_listed_rows; ++i) {
    if (records[i].status < CaseStatus::failed) continue;
    rows.push_back({std::to_string(i + 1),
                    std::string(name_of(records[i].status, case_status_names)),
                    records[i].message});
  }
  if (rows.size() > 1) page.heading("Cases that did not finish").table(rows);
}

}  // namespace

std::string sweep_summary_page(const Study& study, const std::vector<CaseRecord>& records,
                               Warnings& warnings) {
  const std::vector<CaseGroup> groups = groups_of(study, records);
  const auto columns = columns_to_plot(study, groups, result_columns(records), warnings);
  std::vector<std::string> counts;
  for (std::size_t i = 0; i < case_status_names.size(); ++i) {
    const auto count = std::ranges::count(records, static_cast<CaseStatus>(i), &CaseRecord::status);
    if (count > 0) counts.push_back(fmt::format("{} {}", count, case_status_names[i]));
  }

  HtmlPage page(study.name);
  page.paragraph(fmt::format("Spokecity {}. {} cases from {} seeds: {}.", version(), records.size(),
                             study.seeds.size(), fmt::join(counts, ", ")));
  page.paragraph(fmt::format(
      "A point is the mean over the cities of one setting that gave that result, and its bar the "
      "95% confidence interval of that mean: Wilson's for yes or no and for a success rate that is "
      "the same in every city, Student's otherwise. A plot shows the first {} series and a table "
      "the first {} rows; results.csv has every case.",
      most_series, most_listed_rows));
  add_unfinished(records, page);
  page.heading("Plots");
  for (const PlottedColumn& column : columns) {
    page.figure(chart_svg(chart_of(column, groups)),
                column.name + (is_timing_column(column.name) ? " (depends on the machine)" : ""));
  }
  for (const PlottedColumn& column : columns)
    page.heading(column.name).table(table_of(column, groups));
  return page.document();
}

}  // namespace spokecity
