#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "figures/map/map_drawing.h"

namespace spokecity {

/// One whose `x` or `y` is not finite, or not positive on a logarithmic axis, is left out.
struct ChartPoint {
  double x = 0;
  double y = 0;
  double low = std::numeric_limits<double>::quiet_NaN();  ///< With `high`, an error bar.
  double high = std::numeric_limits<double>::quiet_NaN();
};

struct ChartSeries {
  std::string name;
  std::vector<ChartPoint> points;  ///< In order of `x`.
};

enum class ChartStyle {
  points,
  joined_points,
  lines,
  steps  ///< Level from each point to the next one's `x`.
};

struct ChartAxis {
  std::string label;
  bool logarithmic = false;
  std::optional<double> least;  ///< By default, a round number beyond the data.
  std::optional<double> most;
  std::vector<std::string> categories;  ///< If there are any, they stand at 0, 1, 2 and so on.
  std::vector<double> ticks;  ///< The values to number, if they fit; by default, round ones.
};

struct Chart {
  ChartAxis x;
  ChartAxis y;
  ChartStyle style = ChartStyle::joined_points;
  std::vector<ChartSeries> series;
};

/// The colour of a chart's series of this number, from 0.
Color series_color(std::size_t number);

/// Lettered for one column of a paper, with the series' names in a legend beneath. Each series has
/// its own marker and dashes as well as its colour. Points of several series are set a little
/// apart, so that their error bars do not hide one another.
MapDrawing draw_chart(const Chart& chart);

}  // namespace spokecity
