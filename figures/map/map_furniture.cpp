#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include "figures/map/map_sheet.h"
#include "figures/round_step.h"

namespace spokecity {
namespace {

void add_text_at(MapSheet& sheet, MapText text, const Vec2& center, double angle = 0) {
  text.center = center;
  text.angle = angle;
  sheet.add(std::move(text));
}

void add_shape_of(MapSheet& sheet, MapShape style, Polyline points) {
  style.lines = {std::move(points)};
  sheet.add(std::move(style));
}

/// A pale ground for something that stands on the map, which names keep off.
void add_backing(MapSheet& sheet, const Box2& box) {
  add_shape_of(sheet, map_fill(Color{}, 0.82), corners_of(box));
  sheet.reserved.push_back(box);
}

void add_legend_sample(MapSheet& sheet, const LegendEntry& entry, const Vec2& center) {
  const Vec2 half(10, 5.5);
  for (MapShape style : entry.styles) {
    if (entry.dot > 0) {
      sheet.add(MapDots{{at_height(center, entry.dot)}, *style.fill});
    } else if (!style.lines.empty()) {
      for (Vec2& point : style.lines.front()) point += center;
      sheet.add(std::move(style));
    } else if (style.closed) {
      add_shape_of(sheet, style, corners_of(Box2(center - half, center + half)));
    } else {
      add_shape_of(sheet, style, {center - Vec2(8, 0), center + Vec2(8, 0)});
    }
  }
}

/// The column of each section, such that the longest column is as short as can be.
std::vector<int> legend_columns(const std::vector<std::vector<LegendEntry>>& sections,
                                int most_columns) {
  for (std::size_t most_rows = 1;; ++most_rows) {
    std::vector<int> columns;
    int column = 0;
    std::size_t rows = 0;
    for (const std::vector<LegendEntry>& section : sections) {
      if (rows > 0 && rows + section.size() > most_rows) {
        ++column;
        rows = 0;
      }
      rows += section.size();
      columns.push_back(column);
    }
    if (column < most_columns) return columns;
  }
}

}  // namespace

void draw_scale_bar(MapSheet& sheet) {
  const MapWindow& window = sheet.view.window;
  const double metres = round_step(std::max(0.11 * window.width, 50.0) * window.metres_per_pixel);
  const double length = sheet.pixels(metres);
  const double unit = metres >= 1000 ? 1000 : 1;
  const MapText end =
      set_text(fmt::format("{:g} {}", metres / unit, unit > 1 ? "km" : "m"), {.size = 10});
  const Vec2 start(20, window.height - 20);
  add_backing(sheet, Box2(start - Vec2(10, 19), start + Vec2(length + end.width / 2 + 6, 10)));
  const int parts = fmt::format("{:e}", metres).front() == '2' ? 4 : 5;
  for (int part = 0; part < parts; ++part) {
    const MapShape style{
        .closed = true, .fill = part % 2 == 0 ? map_ink : Color{}, .stroke = map_ink, .width = 0.7};
    add_shape_of(sheet, style,
                 corners_of(Box2(start + Vec2(length * part / parts, 0),
                                 start + Vec2(length * (part + 1) / parts, 4))));
  }
  add_text_at(sheet, set_text("0", end.font), start + Vec2(0, -9));
  add_text_at(sheet, end, start + Vec2(length, -9));
}

void draw_north_arrow(MapSheet& sheet) {
  const Vec2 tip(sheet.view.window.width - 25, 30);
  add_backing(sheet, Box2(tip - Vec2(15, 20), tip + Vec2(15, 32)));
  for (const double side : {-1, 1}) {
    const MapShape style{
        .closed = true, .fill = side < 0 ? map_ink : Color{}, .stroke = map_ink, .width = 0.8};
    add_shape_of(sheet, style, {tip, tip + Vec2(8 * side, 26), tip + Vec2(0, 20)});
  }
  add_text_at(sheet, set_text("N", {.size = 12, .bold = true}), tip - Vec2(0, 9));
}

void draw_axes(MapSheet& sheet) {
  const MapWindow& window = sheet.view.window;
  const Box2 bounds = window.bounds();
  const double step = round_step(75 * window.metres_per_pixel);
  const double unit = step >= 1000 ? 1000 : 1;
  MapShape ticks = map_stroke(map_ink, 0.8);
  for (int axis = 0; axis < 2; ++axis) {
    const Vec2 outward = axis == 0 ? Vec2(0, 1) : Vec2(-1, 0);
    const double angle = axis == 0 ? 0 : -pi / 2;
    const auto on_edge = [&](double value) {
      Vec2 point = bounds.min();
      point[axis] = value;
      return window.pixel_of(point);
    };
    for (auto tick = std::llround(std::ceil(bounds.min()[axis] / step));
         tick * step <= bounds.max()[axis]; ++tick) {
      const Vec2 pixel = on_edge(tick * step);
      ticks.lines.push_back({pixel, pixel + 4 * outward});
      const std::string digits = number_text(std::abs(tick * step / unit), 1e-9);
      const MapText text = set_text((tick < 0 ? "\u2212" : "") + digits, {.size = 9.5});
      const double room = std::min(pixel[axis], sheet.drawing.frame.max()[axis] - pixel[axis]);
      if (room + map_page_margin > text.width / 2)
        add_text_at(sheet, text, pixel + 12 * outward, angle);
    }
    const std::string title =
        fmt::format("{} ({})", axis == 0 ? "East" : "North", unit > 1 ? "km" : "m");
    add_text_at(sheet, set_text(title, {.size = 10.5}),
                on_edge(bounds.center()[axis]) + 28 * outward, angle);
  }
  sheet.add(std::move(ticks));
  add_shape_of(sheet, {.closed = true, .stroke = map_ink, .width = 0.9},
               corners_of(sheet.drawing.frame));
  sheet.drawing.page.extend(Vec2(-map_axis_margin, -map_page_margin));
  sheet.drawing.page.extend(Vec2(0, window.height + map_axis_margin));
}

void draw_title(MapSheet& sheet) {
  const MapText title =
      set_text(sheet.view.title, {.size = 16, .bold = true}, sheet.drawing.page.max().x());
  add_text_at(sheet, title, {title.width / 2, -19});
  sheet.drawing.page.extend(Vec2(0, -38));
}

void draw_legend(MapSheet& sheet) {
  constexpr Names<11> headings{"Paths",     "Target tracks", "Obstacles",   "Buildings",
                               "Roads",     "Street",        "Ground",      "Districts",
                               "Elevation", "Affluence",     "Desirability"};
  std::vector<std::vector<LegendEntry>> sections;
  for (const std::string_view heading : headings) {
    // A heading is a row with no sample.
    std::vector<LegendEntry> rows{{heading, std::string(heading)}};
    std::ranges::copy_if(sheet.legend, std::back_inserter(rows),
                         [&](const LegendEntry& entry) { return entry.heading == heading; });
    if (rows.size() > 1) sections.push_back(std::move(rows));
  }
  constexpr int column_width = map_legend_width - 20;
  const bool below = sheet.view.legend_below;
  const std::vector<int> columns = legend_columns(
      sections, below ? std::max(1, (page_width_of(sheet.view) - 12) / column_width) : 1);
  const Vec2 first =
      below ? Vec2(sheet.drawing.page.min().x() + 12, sheet.drawing.page.max().y() + 16)
            : Vec2(sheet.view.window.width + 16, 8);
  Vec2 pen = first;
  for (std::size_t section = 0; section < sections.size(); ++section, pen.y() += 9) {
    if (section > 0 && columns[section] > columns[section - 1])
      pen = {pen.x() + column_width, first.y()};
    for (const LegendEntry& row : sections[section]) {
      const bool is_heading = row.styles.empty();
      add_legend_sample(sheet, row, pen + Vec2(10, 0));
      const MapText text = set_text(row.text, {.size = is_heading ? 10.5 : 10, .bold = is_heading},
                                    column_width - 28);
      add_text_at(sheet, text, pen + Vec2((is_heading ? 0 : 27) + text.width / 2, 0));
      pen.y() += 16.5;
      sheet.drawing.page.extend(Vec2(0, std::ceil(pen.y())));
    }
  }
}

}  // namespace spokecity
