#include "figures/report/chart.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "figures/report/html_page.h"
#include "figures/round_step.h"

namespace spokecity {
namespace {

constexpr double chart_width = 520;
constexpr double plot_left = 62;
constexpr double plot_right = chart_width - 22;
constexpr double plot_top = 12;
constexpr double plot_bottom = 272;

/// An axis laid out from one pixel to another.
class ChartScale {
 public:
  struct Tick {
    double value;
    std::string text;
  };

  ChartScale(const ChartAxis& axis, std::vector<double> values, double from, double to)
      : logarithmic_(axis.logarithmic), from_(from), to_(to) {
    if (!axis.categories.empty()) {
      low_ = -0.5;
      high_ = static_cast<double>(axis.categories.size()) - 0.5;
      for (const std::string& name : axis.categories) {
        ticks_.push_back({static_cast<double>(ticks_.size()), name});
      }
      return;
    }
    std::erase_if(values, [&](double value) { return !shows(value); });
    if (values.empty()) values = {1};
    low_ = along(axis.least.value_or(std::ranges::min(values)));
    high_ = along(axis.most.value_or(std::ranges::max(values)));
    if (high_ - low_ <= 1e-9 * std::abs(low_)) {
      const double pad = std::max(0.1 * std::abs(low_), 0.5);
      high_ = low_ + pad;
      if (!axis.least) low_ -= pad;
    }
    double step = round_step((high_ - low_) / 6);
    if (logarithmic_) step = std::max(step, 1.0);
    if (!axis.least) low_ = step * std::floor(low_ / step);
    if (!axis.most) high_ = step * std::ceil(high_ / step);
    const double first = std::ceil(low_ / step - 1e-9);
    for (int i = 0; first + i <= high_ / step + 1e-9; ++i) {
      const double value = logarithmic_ ? std::pow(10, (first + i) * step) : (first + i) * step;
      ticks_.push_back({value, fmt::format("{:.10g}", value + 0.0)});
    }
  }

  bool shows(double value) const { return std::isfinite(along(value)); }
  const std::vector<Tick>& ticks() const { return ticks_; }

  /// Far outside the axis it is held back, so that no coordinate is absurd.
  double pixel(double value) const {
    return std::lerp(from_, to_, std::clamp((along(value) - low_) / (high_ - low_), -20.0, 20.0));
  }

 private:
  double along(double value) const { return logarithmic_ ? std::log10(value) : value; }

  bool logarithmic_;
  double from_;
  double to_;
  double low_ = 0;
  double high_ = 1;
  std::vector<Tick> ticks_;
};

std::string chart_label(double x, double y, std::string_view anchor, std::string_view text) {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", x, y, anchor,
                     html_text(text));
}

std::string chart_axes(const Chart& chart, const ChartScale& across, const ChartScale& up) {
  std::string grid;
  std::string labels;
  for (const auto& tick : across.ticks()) {
    const double x = across.pixel(tick.value);
    if (chart.x.categories.empty()) grid += fmt::format("M{:.1f} {}V{}", x, plot_top, plot_bottom);
    labels += chart_label(x, plot_bottom + 18, "middle", tick.text);
  }
  for (const auto& tick : up.ticks()) {
    const double y = up.pixel(tick.value);
    grid += fmt::format("M{} {:.1f}H{}", plot_left, y, plot_right);
    labels += chart_label(plot_left - 8, y + 4, "end", tick.text);
  }
  return fmt::format(
      R"svg(<path d="{}" stroke="#e4e4e2"/><path d="M{} {}V{}H{}" fill="none" stroke="#555"/>)svg"
      R"svg({}{}<g transform="rotate(-90)">{}</g>)svg",
      grid, plot_left, plot_top, plot_bottom, plot_right, labels,
      chart_label((plot_left + plot_right) / 2, plot_bottom + 38, "middle", chart.x.label),
      chart_label(-(plot_top + plot_bottom) / 2, 13, "middle", chart.y.label));
}

std::string chart_series(const Chart& chart, std::size_t number, const ChartScale& across,
                         const ChartScale& up) {
  const bool dotted = chart.style == ChartStyle::points || chart.style == ChartStyle::joined_points;
  const auto count = static_cast<double>(chart.series.size());
  const double room = chart.x.categories.empty() ? 10 : 0.7 * (across.pixel(1) - across.pixel(0));
  const double aside = dotted ? (number - (count - 1) / 2) * std::min(14.0, room / count) : 0;
  std::string line;
  std::string marks;
  for (const ChartPoint& point : chart.series[number].points) {
    if (!across.shows(point.x) || !up.shows(point.y)) continue;
    const double x = across.pixel(point.x) + aside;
    const double y = up.pixel(point.y);
    line += line.empty()                       ? fmt::format("M{:.1f} {:.1f}h0", x, y)
            : chart.style == ChartStyle::steps ? fmt::format("H{:.1f}V{:.1f}", x, y)
                                               : fmt::format("L{:.1f} {:.1f}", x, y);
    if (up.shows(point.low) && up.shows(point.high)) {
      marks += fmt::format(R"(<path d="M{:.1f} {:.1f}h6m-3 0V{:.1f}m-3 0h6" stroke-width="1.2"/>)",
                           x - 3, up.pixel(point.low), up.pixel(point.high));
    }
    if (dotted) marks += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="2.6"/>)", x, y);
  }
  if (chart.style != ChartStyle::points)
    marks += fmt::format(R"(<path d="{}" fill="none"/>)", line);
  return fmt::format(R"(<g stroke="#{0}" fill="#{0}" stroke-width="1.8" stroke-linecap="round" )"
                     R"(stroke-linejoin="round">{1}</g>)",
                     color_text(series_color(number)), marks);
}

/// Moves `bottom` down past its lines.
std::string chart_legend(const Chart& chart, double& bottom) {
  std::string legend;
  double x = plot_right;
  for (std::size_t i = 0; i < chart.series.size(); ++i) {
    const std::string& name = chart.series[i].name;
    if (name.empty()) continue;
    const double width = 34 + 7.2 * static_cast<double>(name.size());
    if (x + width > chart_width) {
      x = plot_left;
      bottom += 18;
    }
    legend += fmt::format(R"(<path d="M{:.1f} {}h16" stroke="#{}" stroke-width="4"/>)", x,
                          bottom - 4, color_text(series_color(i)));
    legend += chart_label(x + 21, bottom, "start", name);
    x += width;
  }
  return legend;
}

}  // namespace

Color series_color(std::size_t number) {
  static constexpr std::array colors{rgb(0x1565c0), rgb(0xe65100), rgb(0x00916e), rgb(0xc2185b),
                                     rgb(0x6a3fb5), rgb(0xc9a000), rgb(0x29b0d8), rgb(0x6d4c41),
                                     rgb(0x7cb518), rgb(0x26262a)};
  return colors[number % colors.size()];
}

std::string chart_svg(const Chart& chart) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (const ChartSeries& series : chart.series) {
    for (const ChartPoint& point : series.points) {
      xs.push_back(point.x);
      ys.insert(ys.end(), {point.y, point.low, point.high});
    }
  }
  const ChartScale across(chart.x, std::move(xs), plot_left, plot_right);
  const ChartScale up(chart.y, std::move(ys), plot_bottom, plot_top);
  std::string marks;
  for (std::size_t i = 0; i < chart.series.size(); ++i) marks += chart_series(chart, i, across, up);
  double bottom = plot_bottom + 42;
  const std::string legend = chart_legend(chart, bottom);
  // An inner <svg> clips the marks without an id, which would clash between the charts of a page.
  constexpr double spill = 9;
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
      R"(font-family="DejaVu Sans, sans-serif" font-size="12" fill="#26262a">{2})"
      R"(<svg x="{3}" y="{4}" width="{5}" height="{6}" viewBox="{3} {4} {5} {6}">{7}</svg>{8}</svg>)",
      chart_width, bottom + 8, chart_axes(chart, across, up), plot_left - spill, plot_top - spill,
      plot_right - plot_left + 2 * spill, plot_bottom - plot_top + 2 * spill, marks, legend);
}

}  // namespace spokecity
