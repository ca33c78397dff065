#include "app/sweep/study_plots.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "app/sweep/quantities.h"
#include "app/sweep/steps.h"
#include "formats/files/staged_folder.h"
#include "pipeline/map/map_svg.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

constexpr std::size_t most_plots = 24;

/// A column of numbers, and all that it holds.
struct PlottedColumn {
  std::string name;
  std::set<double> values;

  Measure measure() const {
    if (name.ends_with(".succeeded") || name.ends_with(".found")) return Measure::yes_or_no;
    if (name.ends_with("success_rate")) return Measure::fraction;
    return *values.begin() >= 0 ? Measure::amount : Measure::any;
  }

  /// Without being asked for.
  bool tells() const {
    return (values.size() > 1 || measure() <= Measure::fraction) && !name.ends_with(".seed") &&
           name.find("_interval") == std::string::npos;
  }

  int rank() const {
    if (name.starts_with("city.")) return values.size() > 1 ? 3 : 4;
    return is_timing_column(name) ? 2 : values.size() > 1 ? 0 : 1;
  }
};

std::vector<PlottedColumn> columns_to_plot(const Study& study, const std::vector<CaseGroup>& groups,
                                           const std::vector<std::string>& all,
                                           Warnings& warnings) {
  const bool named = !study.plots.empty();
  std::vector<PlottedColumn> columns;
  for (const std::string& name : named ? study.plots : all) {
    PlottedColumn column{name};
    for (const CaseGroup& group : groups) {
      for (const double sample : samples_of(group, name)) column.values.insert(sample);
    }
    if (named && column.values.empty()) {
      const std::vector<std::string_view> names(all.begin(), all.end());
      warnings.push_back(fmt::format(R"(no case has a number in "{}" to plot; the nearest is "{}")",
                                     name, nearest_name(name, names)));
    }
    if (!column.values.empty() && (named || column.tells())) columns.push_back(column);
  }
  if (named) return columns;
  std::ranges::stable_sort(columns, {}, &PlottedColumn::rank);
  columns.resize(std::min(columns.size(), most_plots));
  return columns;
}

/// A number, or the side of a square such as "400x400".
std::optional<double> setting_number(const std::string& value) {
  const auto sides = parse_numbers(value, 'x');
  if (!sides || sides->empty() || sides->size() > 2 || sides->front() != sides->back()) return {};
  return sides->front();
}

/// The different numbers that a setting takes; none unless all its values are numbers.
std::set<double> setting_numbers(const std::vector<CaseGroup>& groups, std::size_t setting) {
  std::set<double> numbers;
  std::set<std::string_view> texts;
  for (const CaseGroup& group : groups) {
    const auto& [column, value] = group.settings[setting];
    const auto number = setting_number(value);
    if (!number || !column.starts_with("option.") || column.ends_with(".seed")) return {};
    numbers.insert(*number);
    texts.insert(value);
  }
  return numbers.size() == texts.size() ? numbers : std::set<double>();
}

/// What all of a study's plots share.
struct PlotLayout {
  ChartAxis x;
  std::vector<double> places;       ///< Each group's along x,
  std::vector<std::string> series;  ///< and the name of its series.
};

std::string setting_words(const Quantity& quantity, const std::string& value) {
  const std::string_view space = quantity.unit.empty() || quantity.unit == "°" ? "" : " ";
  return fmt::format("{} {}{}{}", quantity.name, value, space, quantity.unit);
}

/// The numeric option with most values runs along x, or else the first setting. Each choice of the
/// rest is a series.
PlotLayout layout_of(const Study& study, const std::vector<CaseGroup>& groups) {
  std::vector<Quantity> quantities;
  std::size_t along = 0;
  std::set<double> numbers;
  for (const auto& [column, value] : groups[0].settings) {
    if (auto own = setting_numbers(groups, quantities.size()); own.size() > numbers.size()) {
      numbers = std::move(own);
      along = quantities.size();
    }
    quantities.push_back(option_quantity(study, column));
  }
  PlotLayout layout{
      {.label = quantities[along].title(), .ticks = {numbers.begin(), numbers.end()}}};
  // Evenly spaced values are no geometric series, however far they range.
  const std::vector<double>& ticks = layout.x.ticks;
  layout.x.logarithmic = ticks.size() > 2 && ticks[0] > 0 && ticks.back() >= 30 * ticks[0] &&
                         ticks.back() - ticks.end()[-2] > 4 * (ticks[1] - ticks[0]);

  std::map<std::string, std::size_t> categories;
  for (const CaseGroup& group : groups) {
    const std::string& place = group.settings[along].second;
    if (numbers.empty() && categories.emplace(place, categories.size()).second) {
      layout.x.categories.push_back(place);
    }
    layout.places.push_back(numbers.empty() ? static_cast<double>(categories[place])
                                            : *setting_number(place));
    std::vector<std::string> rest;
    for (std::size_t i = 0; i < quantities.size(); ++i) {
      if (i != along) rest.push_back(setting_words(quantities[i], group.settings[i].second));
    }
    layout.series.push_back(fmt::format("{}", fmt::join(rest, ", ")));
  }
  return layout;
}

Chart chart_of(const PlottedColumn& column, const Quantity& quantity, const PlotLayout& layout,
               const std::vector<CaseGroup>& groups) {
  Chart chart{layout.x, {quantity.title()}};
  if (column.measure() <= Measure::fraction) chart.y = {chart.y.label, false, 0, 1};
  if (!layout.x.categories.empty()) chart.style = ChartStyle::points;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    auto series = std::ranges::find(chart.series, layout.series[i], &ChartSeries::name);
    if (series == chart.series.end()) {
      if (chart.series.size() == most_series) continue;
      series = chart.series.insert(series, {layout.series[i]});
    }
    const std::vector<double> samples = samples_of(groups[i], column.name);
    if (samples.empty()) continue;
    const Estimate mean = estimate_mean(samples, column.measure());
    series->points.push_back({layout.places[i], mean.value, mean.low, mean.high});
  }
  for (ChartSeries& series : chart.series) std::ranges::sort(series.points, {}, &ChartPoint::x);
  return chart;
}

/// A column may hold the name of a user's planner.
std::string plot_file_stem(std::string column, std::set<std::string>& taken) {
  const auto is_odd = [](unsigned char letter) {
    return letter > 127 || (std::isalnum(letter) == 0 && letter != '.' && letter != '-');
  };
  std::ranges::replace_if(column, is_odd, '_');
  column.resize(std::min<std::size_t>(column.size(), 150));
  std::string stem = column;
  for (int copy = 2; !taken.insert(stem).second; ++copy) stem = fmt::format("{}-{}", column, copy);
  return stem;
}

}  // namespace

std::vector<CaseGroup> groups_of(const Study& study, const std::vector<CaseRecord>& records) {
  std::vector<CaseGroup> groups;
  for (std::size_t i = 0; i < records.size(); ++i) {
    const StudyCase chosen = case_of(study, i + 1);
    Settings settings = chosen.varied;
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

std::vector<StudyPlot> plots_of(const Study& study, const std::vector<CaseGroup>& groups,
                                const std::vector<std::string>& columns, Warnings& warnings) {
  const PlotLayout layout = layout_of(study, groups);
  std::vector<StudyPlot> plots;
  std::set<std::string> stems;
  for (const PlottedColumn& column : columns_to_plot(study, groups, columns, warnings)) {
    const Quantity quantity = result_quantity(study, column.name);
    plots.push_back({column.name, quantity.unit, plot_file_stem(column.name, stems),
                     column.measure(), chart_of(column, quantity, layout, groups)});
  }
  return plots;
}

void write_plot_files(const std::vector<StudyPlot>& plots, const std::filesystem::path& folder,
                      Warnings& warnings) {
  try {
    require_replaceable_folder(folder);
  } catch (const InputError&) {
    warnings.push_back(
        fmt::format("the plots in {} were not renewed, as it holds other files too; move those "
                    "away and run the sweep again",
                    folder.string()));
    return;
  }
  constexpr double column_width = 3.5 * 96;
  StagedFolder staged(folder);
  for (const StudyPlot& plot : plots) {
    const MapDrawing drawing = draw_chart(plot.chart);
    const double ratio = column_width / drawing.page.sizes().x();
    staged.write(plot.file_stem + ".svg", map_svg(drawing, ratio));
    staged.write(plot.file_stem + ".pdf", map_pdf(drawing, ratio));
  }
  staged.commit();
}

}  // namespace spokecity
