#pragma once

#include "app/sweep/case_record.h"
#include "app/sweep/mean_estimate.h"
#include "figures/report/chart.h"
#include "world/base/progress.h"

// Each result's mean and confidence interval against the options that vary.
namespace spokecity {

inline constexpr std::size_t most_series = 10;

/// The cases that differ only in their seeds.
struct CaseGroup {
  Settings settings;  ///< The options that vary, by their columns; then any split.
  std::vector<const CaseRecord*> records;
};

struct StudyPlot {
  std::string column;
  std::string unit;
  std::string file_stem;  ///< Unique, and safe as a name.
  Measure measure = Measure::any;
  Chart chart;
};

/// It points into `records`, which are all the study's, in order.
std::vector<CaseGroup> groups_of(const Study& study, const std::vector<CaseRecord>& records);

std::vector<double> samples_of(const CaseGroup& group, const std::string& column);

/// Those that the study names, in its order; or else the most telling of `columns`, with the steps'
/// results before run times and the city's own figures.
std::vector<StudyPlot> plots_of(const Study& study, const std::vector<CaseGroup>& groups,
                                const std::vector<std::string>& columns, Warnings& warnings);

/// Replaces the folder with an SVG and a PDF of each. One that holds other files is left alone,
/// with a warning.
void write_plot_files(const std::vector<StudyPlot>& plots, const std::filesystem::path& folder,
                      Warnings& warnings);

}  // namespace spokecity
