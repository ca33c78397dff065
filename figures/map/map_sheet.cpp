#include "figures/map/map_sheet.h"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "world/geometry/stretch.h"

namespace spokecity {
namespace {

Polyline thinned_on_page(const Polyline& points, const MapWindow& window) {
  Polyline kept;
  kept.reserve(points.size());
  for (const Vec2& point : points) {
    const Vec2 pixel = window.pixel_of(point);
    if (kept.empty() || points.size() <= 8 || &point == &points.back() ||
        (pixel - kept.back()).squaredNorm() > 0.5) {
      kept.push_back(pixel);
    }
  }
  return kept;
}

}  // namespace

void MapSheet::add(MapMark mark) {
  std::vector<MapMark>& marks = drawing.groups.back().marks;
  auto* shape = std::get_if<MapShape>(&mark);
  if (shape != nullptr && shape->lines.empty()) return;
  // Cairo and SVG readers slow down on huge paths. Rings stay together, as some may be holes.
  constexpr std::ptrdiff_t most_lines = 1000;
  while (shape != nullptr && !shape->closed && std::ssize(shape->lines) > most_lines) {
    std::vector<Polyline> all = std::move(shape->lines);
    shape->lines.assign(std::make_move_iterator(all.end() - most_lines),
                        std::make_move_iterator(all.end()));
    marks.push_back(mark);
    all.resize(all.size() - most_lines);
    shape->lines = std::move(all);
  }
  marks.push_back(std::move(mark));
}

void MapSheet::trace(const Polyline& line, std::vector<Polyline>& lines) const {
  // Wide enough that the end of a cut road does not show.
  const Box2 box = grown(reach(), 60);
  Polyline piece;
  const auto finish = [&] {
    if (piece.size() >= 2) lines.push_back(thinned_on_page(piece, view.window));
    piece.clear();
  };
  for (std::size_t i = 1; i < line.size(); ++i) {
    const auto [enters, leaves] = stretch_in_box(box, line[i - 1], line[i]);
    if (enters <= leaves) {
      const Vec2 run = line[i] - line[i - 1];
      if (piece.empty()) piece.emplace_back(line[i - 1] + run * enters);
      piece.emplace_back(line[i - 1] + run * leaves);
    }
    if (enters > leaves || leaves < 1) finish();
  }
  finish();
}

void MapSheet::trace(const Polygon& oriented_polygon, std::vector<Polyline>& rings) const {
  const Box2 box = reach();
  const auto trace_ring = [&](Ring ring) {
    // Cutting a concave ring leaves slivers along the cut, but that lies outside the window.
    if (!box.contains(bounds_of(ring))) {
      for_each_edge(corners_of(box),
                    [&](const Vec2& a, const Vec2& b) { ring = clip_left_of(ring, a, b - a); });
    }
    if (!ring.empty()) rings.push_back(thinned_on_page(ring, view.window));
  };
  trace_ring(oriented_polygon.outer);
  std::ranges::for_each(oriented_polygon.holes, trace_ring);
}

}  // namespace spokecity
