#include "citygen/streets/waterside.h"

namespace spokecity {

Waterside::Waterside(const std::vector<Water>& waters) : any_water_(!waters.empty()) {
  for (const Water& water : waters) {
    water_.add(water.outline);
    shore_.add_edges(water.outline, 0);
  }
}

std::vector<std::pair<double, double>> Waterside::wet_spans(const Road& road) const {
  std::vector<std::pair<double, double>> spans;
  if (!any_water_) return spans;
  constexpr int stride = 12;
  double start = 0;
  bool was_wet = false;
  for (std::size_t i = 1; i < road.points.size(); ++i) {
    const Vec2 along = road.points[i] - road.points[i - 1];
    const int steps = static_cast<int>(along.norm() / wet_sample_step) + 1;
    for (int step = 0; step <= steps; ++step) {
      const double distance = start + along.norm() * step / steps;
      const Vec2 point = road.points[i - 1] + along * step / steps;
      const bool inland = is_dry(point, half_span_of(road) + 1 + stride * wet_sample_step);
      const bool wet = !inland && !is_dry(point, half_span_of(road) + 1);
      if (inland) step += stride;
      if (wet && !was_wet) spans.emplace_back(distance, distance);
      if (wet) spans.back().second = distance;
      was_wet = wet;
    }
    start += along.norm();
  }
  return spans;
}

std::vector<Road> Waterside::passable_pieces(const Road& road) const {
  constexpr double longest_bridge = 260;
  constexpr double stop_short = 8;
  const auto spans = wet_spans(road);
  if (spans.empty()) return {road};
  const double length = length_of(road.points);
  std::vector<Road> pieces;
  double from = 0;
  const auto keep_until = [&](double to) {
    if (to - from < 1) return;
    pieces.push_back(road);
    pieces.back().points = stretch_of(road.points, from, to);
  };
  for (const auto& [first, last] : spans) {
    const bool lands = first > stop_short && last < length - stop_short;
    const bool crosses = !is_dry(station_at(road.points, (first + last) / 2).point);
    if (road.type == RoadType::major && lands && crosses && last - first <= longest_bridge)
      continue;
    keep_until(first - stop_short);
    from = last + stop_short;
  }
  keep_until(length);
  return pieces;
}

Polygons outlines_of(const std::vector<Water>& waters) {
  Polygons outlines;
  outlines.reserve(waters.size());
  for (const Water& water : waters) outlines.push_back(water.outline);
  return outlines;
}

}  // namespace spokecity
