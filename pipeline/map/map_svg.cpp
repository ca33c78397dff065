#include "pipeline/map/map_svg.h"

#include <fmt/format.h>

#include <cmath>
#include <iterator>
#include <map>

#include "formats/pictures/image_encoding.h"
#include "formats/text/xml_writer.h"

// Cairo's own SVG turns text into outlines, has no groups to edit and is several times as large.
namespace spokecity {
namespace {

/// Path data in tenths of a pixel, each point relative to the one before.
class SvgPathData {
 public:
  void add(char command, const Vec2& point) {
    const Eigen::Array2d tenths = (point * 10).array().round();
    const Eigen::Array2d step = command == 'M' ? tenths : Eigen::Array2d(tenths - pen_);
    pen_ = tenths;
    if (command != last_) text_ += command;
    append_number(step.x() / 10, command == last_);
    append_number(step.y() / 10, true);
    last_ = command;
  }
  void add(char command) {
    text_ += command;
    last_ = command;
  }
  const std::string& text() const { return text_; }

 private:
  void append_number(double value, bool follows_number) {
    if (follows_number && value >= 0) text_ += ' ';
    fmt::format_to(std::back_inserter(text_), "{}", value + 0.0);
  }

  std::string text_;
  Eigen::Array2d pen_{0, 0};
  char last_ = 0;
};

std::string svg_color(Color color) {
  return "#" + color_text(color);
}

double to_hundredth(double value) {
  return std::round(value * 100) / 100;
}

void write_mark(XmlWriter& svg, const MapShape& shape) {
  SvgPathData data;
  for (const Polyline& line : shape.lines) {
    for (const Vec2& point : line) data.add(&point == line.data() ? 'M' : 'l', point);
    if (shape.closed) data.add('z');
  }
  svg.open("path");
  if (shape.fill) svg.attribute("fill", svg_color(*shape.fill));
  if (shape.stroke) {
    svg.attribute("stroke", svg_color(*shape.stroke));
    svg.attribute("stroke-width", to_hundredth(shape.width));
  }
  if (shape.opacity < 1)
    svg.attribute(shape.fill ? "fill-opacity" : "stroke-opacity", shape.opacity);
  if (!shape.dashes.empty()) {
    svg.attribute("stroke-dasharray", fmt::format("{}", fmt::join(shape.dashes, " ")));
  }
  svg.attribute("d", data.text()).close();
}

/// A dot is the round end of a line with no length, which is the shortest way to write many.
void write_mark(XmlWriter& svg, const MapDots& dots) {
  std::map<double, SvgPathData> by_width;
  for (const Vec3& circle : dots.circles) {
    SvgPathData& data = by_width[std::round(circle.z() * 10) / 5];
    data.add('M', plan_of(circle));
    data.add('z');
  }
  for (const auto& [width, data] : by_width) {
    svg.open("path").attribute("stroke", svg_color(dots.fill)).attribute("stroke-width", width);
    svg.attribute("d", data.text()).close();
  }
}

void write_mark(XmlWriter& svg, const MapRaster& raster) {
  svg.open("image").attribute("x", to_hundredth(raster.box.min().x()));
  svg.attribute("y", to_hundredth(raster.box.min().y()));
  svg.attribute("width", to_hundredth(raster.box.sizes().x()));
  svg.attribute("height", to_hundredth(raster.box.sizes().y()));
  svg.attribute("preserveAspectRatio", "none");
  svg.attribute("xlink:href", png_data_url(raster.image));
  svg.close();
}

void write_mark(XmlWriter& svg, const MapText& text) {
  svg.open("text").attribute("transform",
                             fmt::format("translate({:.2f} {:.2f}) rotate({:.2f})", text.center.x(),
                                         text.center.y(), degrees(text.angle)));
  svg.attribute("y", to_hundredth(text.baseline())).attribute("font-size", text.font.size);
  // A reader without the font squeezes another into the same box, so names still cannot overlap.
  svg.attribute("textLength", to_hundredth(text.width))
      .attribute("lengthAdjust", "spacingAndGlyphs");
  if (text.right_to_left) svg.attribute("direction", "rtl");
  if (text.font.bold) svg.attribute("font-weight", "bold");
  if (text.font.italic) svg.attribute("font-style", "oblique");
  svg.attribute("fill", svg_color(text.color));
  if (text.halo) {
    svg.attribute("stroke", "#fff").attribute("stroke-width", map_halo_width);
    svg.attribute("stroke-opacity", map_halo_opacity).attribute("paint-order", "stroke");
  }
  svg.text(text.text).close();
}

}  // namespace

std::string map_svg(const MapDrawing& drawing, double pixel_ratio) {
  const Vec2 corner = drawing.page.min();
  const Vec2 size = drawing.page.sizes();
  const Vec2 frame = drawing.frame.max();
  XmlWriter svg;
  svg.open("svg").attribute("xmlns", "http://www.w3.org/2000/svg");
  svg.attribute("xmlns:xlink", "http://www.w3.org/1999/xlink");
  svg.attribute("width", std::round(size.x() * pixel_ratio));
  svg.attribute("height", std::round(size.y() * pixel_ratio));
  svg.attribute("viewBox", fmt::format("{} {} {} {}", corner.x(), corner.y(), size.x(), size.y()));
  svg.attribute("fill", "none")
      .attribute("stroke-linecap", "round")
      .attribute("stroke-linejoin", "round");
  svg.attribute("font-family", fmt::format("{}, Verdana, sans-serif", map_font_family));
  svg.attribute("text-anchor", "middle");
  // Maps in one HTML page share their ids, so the id says all that the clip is.
  const std::string clip = fmt::format("frame-{}x{}", frame.x(), frame.y());
  svg.open("clipPath").attribute("id", clip);
  svg.open("rect").attribute("width", frame.x()).attribute("height", frame.y()).close().close();
  svg.open("rect")
      .attribute("x", corner.x())
      .attribute("y", corner.y())
      .attribute("width", size.x());
  svg.attribute("height", size.y()).attribute("fill", "#fff").close();
  for (const MapGroup& group : drawing.groups) {
    if (group.marks.empty()) continue;
    svg.open("g").attribute("class", group.name);
    if (group.clipped) svg.attribute("clip-path", fmt::format("url(#{})", clip));
    for (const MapMark& mark : group.marks) {
      std::visit([&](const auto& which) { write_mark(svg, which); }, mark);
    }
    svg.close();
  }
  const std::string_view document = svg.close().document();
  return std::string(document.substr(document.find("<svg")));
}

std::string chart_svg(const Chart& chart) {
  constexpr double width = 520;
  const MapDrawing drawing = draw_chart(chart);
  return map_svg(drawing, width / drawing.page.sizes().x());
}

}  // namespace spokecity
