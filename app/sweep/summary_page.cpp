#include "app/sweep/summary_page.h"

#include <fmt/format.h>

#include <algorithm>

#include "app/sweep/results_table.h"
#include "app/sweep/steps.h"
#include "app/sweep/study_plots.h"
#include "figures/report/html_page.h"
#include "formats/files/file_io.h"
#include "pipeline/map/map_svg.h"
#include "world/base/version.h"

namespace spokecity {
namespace {

constexpr std::size_t most_listed_rows = 200;

std::string figure_text(double value) {
  return std::abs(value) >= 1000 ? fmt::format("{:.0f}", value) : fmt::format("{:.4g}", value);
}

std::vector<std::vector<std::string>> table_of(const StudyPlot& plot,
                                               const std::vector<CaseGroup>& groups) {
  std::vector<std::vector<std::string>> rows(1);
  for (const auto& setting : groups[0].settings) {
    rows[0].push_back(setting.first.substr(setting.first.find('.') + 1));
  }
  rows[0].insert(rows[0].end(), {"cities", plot.unit.empty() ? "mean" : "mean (" + plot.unit + ")",
                                 "95% interval"});
  for (const CaseGroup& group :
       std::span(groups).first(std::min(groups.size(), most_listed_rows))) {
    auto& row = rows.emplace_back();
    for (const auto& setting : group.settings) row.push_back(setting.second);
    const std::vector<double> samples = samples_of(group, plot.column);
    row.push_back(fmt::format("{} of {}", samples.size(), group.records.size()));
    if (!samples.empty()) {
      const Estimate mean = estimate_mean(samples, plot.measure);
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

void write_sweep_summary(const Study& study, const std::vector<CaseRecord>& records,
                         const std::filesystem::path& folder, Warnings& warnings) {
  const std::vector<CaseGroup> groups = groups_of(study, records);
  const std::vector<StudyPlot> plots = plots_of(study, groups, result_columns(records), warnings);
  std::vector<std::string> counts;
  for (std::size_t i = 0; i < case_status_names.size(); ++i) {
    const auto count = std::ranges::count(records, static_cast<CaseStatus>(i), &CaseRecord::status);
    if (count > 0) counts.push_back(fmt::format("{} {}", count, case_status_names[i]));
  }

  HtmlPage page(study.name);
  page.paragraph(fmt::format("Spokecity {}. {} cases from {} seeds: {}.", version(), records.size(),
                             study.seeds.size(), fmt::join(counts, ", ")));
  for (const StudyPlot& plot : plots) {
    page.figure(chart_svg(plot.chart),
                plot.column + (is_timing_column(plot.column) ? " (depends on the machine)" : ""));
  }
  page.paragraph(fmt::format(
      "A point is the mean over the cities of one setting that gave that result, and its bar the "
      "95% confidence interval of that mean: Wilson's for yes or no and for a success rate that is "
      "the same in every city, Student's otherwise. A plot shows the first {} series and a table "
      "the first {} rows; results.csv has every case, and the folder plots has each plot as SVG "
      "and PDF.",
      most_series, most_listed_rows));
  add_unfinished(records, page);
  for (const StudyPlot& plot : plots) page.heading(plot.column).table(table_of(plot, groups));
  write_file(folder / "summary.html", page.document());
  write_plot_files(plots, folder / "plots", warnings);
}

}  // namespace spokecity
