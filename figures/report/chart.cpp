#include "figures/report/chart.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "figures/map/map_sheet.h"
#include "figures/report/chart_scale.h"

namespace spokecity {
namespace {

/// At 3.5 inches, a column's width, the letters are of 8 points.
constexpr double chart_width = 420;
constexpr MapFont chart_font{.size = 13};
constexpr double chart_line_height = 17;
constexpr double plot_height = 236;

/// The drawing's frame is the axes' box and this much round it, for markers on its edge.
constexpr double plot_spill = 8;

using ChartMarks = std::vector<MapMark>;

void add_chart_line(MapShape style, Polyline points, ChartMarks& marks) {
  style.lines = {std::move(points)};
  marks.emplace_back(std::move(style));
}

void add_chart_text(MapText text, const Vec2& center, double angle, ChartMarks& marks) {
  text.center = center;
  text.angle = angle;
  marks.emplace_back(std::move(text));
}

MapShape series_stroke(std::size_t number) {
  // The round ends add the line's width to each dash.
  static const std::array<std::vector<double>, 5> dashes{
      {{}, {6, 4.5}, {0.1, 3.6}, {8, 4, 0.1, 4}, {2.5, 4.5}}};
  MapShape style = map_stroke(series_color(number), 1.6);
  style.dashes = dashes[number % dashes.size()];
  return style;
}

/// Five shapes, each filled and open; neighbours differ in both.
void add_series_marker(std::size_t number, const Vec2& center, ChartMarks& marks) {
  const Color color = series_color(number);
  const bool open = number % 2 == 1;
  if (number % 5 == 0) {
    marks.emplace_back(MapDots{{at_height(center, 4)}, color});
    if (open) marks.emplace_back(MapDots{{at_height(center, 2.7)}, Color{}});
    return;
  }
  static const std::array<Polyline, 4> outlines{{{{-3, -3}, {3, -3}, {3, 3}, {-3, 3}},
                                                 {{0, -4.2}, {3.8, 2.6}, {-3.8, 2.6}},
                                                 {{0, -4.2}, {4.2, 0}, {0, 4.2}, {-4.2, 0}},
                                                 {{0, 4.2}, {3.8, -2.6}, {-3.8, -2.6}}}};
  Polyline outline = outlines[number % 5 - 1];
  for (Vec2& corner : outline) corner += center;
  add_chart_line({.closed = true, .fill = open ? Color{} : color, .stroke = color, .width = 1.3},
                 std::move(outline), marks);
}

/// One line, or two that part at the space nearest the middle.
std::vector<MapText> axis_title_lines(const std::string& title, double most_width) {
  const MapText whole = set_text(title, chart_font, INFINITY);
  std::size_t best = std::string::npos;
  const auto off_middle = [&](std::size_t at) { return std::abs(2.0 * at - 1.0 * title.size()); };
  for (std::size_t at = 0; at < title.size() && whole.width > most_width; ++at) {
    if (title[at] == ' ' && off_middle(at) < off_middle(best)) best = at;
  }
  if (best == std::string::npos) return {set_text(title, chart_font, most_width)};
  return {set_text(title.substr(0, best), chart_font, most_width),
          set_text(title.substr(best + 1), chart_font, most_width)};
}

std::vector<double> values_along(const Chart& chart, bool up) {
  std::vector<double> values;
  for (const ChartSeries& series : chart.series) {
    for (const ChartPoint& point : series.points) {
      values.push_back(up ? point.y : point.x);
      if (up) values.insert(values.end(), {point.low, point.high});
    }
  }
  return values;
}

class ChartSheet {
 public:
  explicit ChartSheet(const Chart& chart)
      : chart_(chart),
        across_(chart.x, values_along(chart, false)),
        up_(chart.y, values_along(chart, true)),
        y_title_(axis_title_lines(chart.y.label, plot_height + plot_spill)) {
    double widest = 0;
    for (const auto& tick : up_.ticks()) widest = std::max(widest, tick_text(tick).width);
    left_ = -std::ceil(chart_line_height * static_cast<double>(y_title_.size()) + widest + 8);
    box_ = {Vec2::Constant(plot_spill), Vec2(left_ + chart_width - 20, plot_spill + plot_height)};
    if (!chart.x.ticks.empty() && !x_ticks_fit()) {
      ChartAxis plain = chart.x;
      plain.ticks.clear();
      across_ = ChartScale(plain, chart.x.ticks);
    }
    bottom_ = box_.max().y();
  }

  MapDrawing draw() {
    ChartMarks axes;
    add_y_axis(axes);
    add_x_axis(axes);
    add_chart_line(map_stroke(map_ink, 1),
                   {box_.min(), {box_.min().x(), box_.max().y()}, box_.max()}, axes);
    MapDrawing drawing{.frame = grown(box_, plot_spill)};
    drawing.groups.push_back({"axes", false, std::move(axes)});
    for (std::size_t i = 0; i < chart_.series.size(); ++i) {
      drawing.groups.push_back({"series", true, series_marks(i)});
    }
    drawing.groups.push_back({"legend", false, legend_marks()});
    drawing.page = {Vec2(left_, -2), Vec2(left_ + chart_width, std::ceil(bottom_ + 4))};
    return drawing;
  }

 private:
  static MapText tick_text(const ChartScale::Tick& tick) {
    return set_text(tick.text, chart_font, 150);
  }

  double x_of(double value) const {
    return std::lerp(box_.min().x(), box_.max().x(), across_.share(value));
  }
  double y_of(double value) const {
    return std::lerp(box_.max().y(), box_.min().y(), up_.share(value));
  }

  bool x_ticks_fit() const {
    double taken = -INFINITY;
    for (const auto& tick : across_.ticks()) {
      const double half = tick_text(tick).width / 2 + 3;
      if (x_of(tick.value) - half < taken) return false;
      taken = x_of(tick.value) + half;
    }
    return true;
  }

  void add_y_axis(ChartMarks& marks) const {
    const double left = box_.min().x();
    for (const auto& tick : up_.ticks()) {
      const double y = y_of(tick.value);
      add_chart_line(map_stroke(rgb(0xe2e2e0), 0.8), {{left, y}, {box_.max().x(), y}}, marks);
      add_chart_line(map_stroke(map_ink, 1), {{left - 4, y}, {left, y}}, marks);
      const MapText text = tick_text(tick);
      add_chart_text(text, {left - 7 - text.width / 2, y}, 0, marks);
    }
    double x = left_ + 10;
    for (const MapText& line : y_title_) {
      add_chart_text(line, {x, box_.center().y()}, -pi / 2, marks);
      x += chart_line_height;
    }
  }

  /// Labels that would collide are slanted, and thinned out if that is not enough.
  void add_x_axis(ChartMarks& marks) {
    const double base = box_.max().y();
    const double angle = x_ticks_fit() ? 0 : -pi / 4;
    double taken = -INFINITY;
    for (const auto& tick : across_.ticks()) {
      const Vec2 foot(x_of(tick.value), base);
      if (angle != 0 && foot.x() < taken) continue;
      taken = foot.x() + 1.2 * chart_line_height;
      add_chart_line(map_stroke(map_ink, 1), {foot, foot + Vec2(0, 4)}, marks);
      MapText text = tick_text(tick);
      Vec2 center(std::min(foot.x(), left_ + chart_width - 1 - text.width / 2), base + 15);
      if (angle != 0) {
        text = set_text(tick.text, chart_font, std::min(150.0, 1.4 * (foot.x() - left_ - 8)));
        center = foot + Vec2(0, 11) - rotation_vector(angle) * text.width / 2;
      }
      bottom_ = std::max(bottom_, center.y() - std::sin(angle) * text.width / 2 + 9);
      add_chart_text(text, center, angle, marks);
    }
    for (const MapText& line : axis_title_lines(chart_.x.label, box_.sizes().x())) {
      add_chart_text(line, {box_.center().x(), bottom_ + 11}, 0, marks);
      bottom_ += chart_line_height;
    }
    bottom_ += 3;
  }

  bool marks_every_point() const {
    return chart_.style == ChartStyle::points || chart_.style == ChartStyle::joined_points;
  }

  /// How far the series is set aside from its places along x.
  double dodge_of(std::size_t number) const {
    if (!marks_every_point()) return 0;
    const auto count = static_cast<double>(chart_.series.size());
    const double step = chart_.x.categories.empty()
                            ? std::min(5.0, 22 / count)
                            : std::min(14.0, 0.7 * (x_of(1) - x_of(0)) / count);
    return (static_cast<double>(number) - (count - 1) / 2) * step;
  }

  ChartMarks series_marks(std::size_t number) const {
    ChartMarks marks;
    Polyline line;
    Polyline places;
    for (const ChartPoint& point : chart_.series[number].points) {
      if (!across_.shows(point.x) || !up_.shows(point.y)) continue;
      const double x = x_of(point.x) + dodge_of(number);
      if (chart_.style == ChartStyle::steps && !line.empty()) line.push_back({x, line.back().y()});
      line.push_back(places.emplace_back(x, y_of(point.y)));
      if (!up_.shows(point.low) || !up_.shows(point.high)) continue;
      MapShape bar = map_stroke(series_color(number), 1);
      bar.lines = {{{x, y_of(point.low)}, {x, y_of(point.high)}}};
      for (const double end : {point.low, point.high}) {
        bar.lines.push_back({{x - 2.5, y_of(end)}, {x + 2.5, y_of(end)}});
      }
      marks.emplace_back(std::move(bar));
    }
    if (chart_.style != ChartStyle::points && line.size() > 1) {
      add_chart_line(series_stroke(number), std::move(line), marks);
    }
    // A curve has a marker now and then, out of step with the next curve's.
    constexpr double spacing = 60;
    double since = std::fmod(23.0 * static_cast<double>(number), spacing);
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (i > 0) since += (places[i] - places[i - 1]).norm();
      const bool is_middle_of_few = i == places.size() / 2 && length_of(places) < spacing;
      if (!marks_every_point() && since < spacing && !is_middle_of_few) continue;
      add_series_marker(number, places[i], marks);
      since = 0;
    }
    return marks;
  }

  ChartMarks legend_marks() {
    const double sample = chart_.style == ChartStyle::points ? 12 : 36;
    constexpr double room = chart_width - 8;
    std::vector<std::pair<std::size_t, MapText>> entries;
    double width = 0;
    for (std::size_t i = 0; i < chart_.series.size(); ++i) {
      if (chart_.series[i].name.empty()) continue;
      entries.emplace_back(i, set_text(chart_.series[i].name, chart_font, room - sample - 6));
      width = std::max(width, sample + 6 + entries.back().second.width);
    }
    if (entries.empty()) return {};
    constexpr double gap = 14;
    const auto most =
        std::max<std::size_t>(1, std::lround(std::floor((room + gap) / (width + gap))));
    const std::size_t rows = (entries.size() + most - 1) / most;
    const std::size_t columns = (entries.size() + rows - 1) / rows;
    const double whole = static_cast<double>(columns) * (width + gap) - gap;
    const double first = std::min(box_.center().x() - whole / 2, left_ + 4 + room - whole);

    ChartMarks marks;
    for (std::size_t i = 0; i < entries.size(); ++i) {
      const auto& [number, text] = entries[i];
      const std::size_t column = i / rows;
      const Vec2 start(first + static_cast<double>(column) * (width + gap),
                       bottom_ + 13 + static_cast<double>(i % rows) * chart_line_height);
      if (chart_.style != ChartStyle::points) {
        add_chart_line(series_stroke(number), {start, start + Vec2(sample, 0)}, marks);
      }
      add_series_marker(number, start + Vec2(sample / 2, 0), marks);
      add_chart_text(text, start + Vec2(sample + 6 + text.width / 2, 0), 0, marks);
    }
    bottom_ += 5 + static_cast<double>(rows) * chart_line_height;
    return marks;
  }

  const Chart& chart_;
  ChartScale across_;
  ChartScale up_;
  std::vector<MapText> y_title_;
  Box2 box_;           ///< Of the axes.
  double left_ = 0;    ///< The page's edge.
  double bottom_ = 0;  ///< Of all that has been drawn.
};

}  // namespace

Color series_color(std::size_t number) {
  static constexpr std::array colors{rgb(0x1565c0), rgb(0xe65100), rgb(0x00916e), rgb(0xc2185b),
                                     rgb(0x6a3fb5), rgb(0xc9a000), rgb(0x29b0d8), rgb(0x6d4c41),
                                     rgb(0x7cb518), rgb(0x26262a)};
  return colors[number % colors.size()];
}

MapDrawing draw_chart(const Chart& chart) {
  return ChartSheet(chart).draw();
}

}  // namespace spokecity
