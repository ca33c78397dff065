#include "world/geometry/polyline.h"

#include <algorithm>

#include "world/base/input_error.h"

namespace spokecity {

double length_of(const Polyline& line) {
  double length = 0;
  for (std::size_t i = 1; i < line.size(); ++i) length += (line[i] - line[i - 1]).norm();
  return length;
}

Box2 bounds_of(const Polyline& points) {
  Box2 box;
  for (const Vec2& point : points) box.extend(point);
  return box;
}

double nearest_fraction(const Vec2& point, const Vec2& a, const Vec2& b) {
  const Vec2 along = b - a;
  const double squared = along.squaredNorm();
  return squared > 0 ? std::clamp((point - a).dot(along) / squared, 0.0, 1.0) : 0.0;
}

double distance_to_segment(const Vec2& point, const Vec2& a, const Vec2& b) {
  return (a + nearest_fraction(point, a, b) * (b - a) - point).norm();
}

double distance_to(const Polyline& line, const Vec2& point) {
  double least = (line.front() - point).norm();
  for (std::size_t i = 1; i < line.size(); ++i) {
    least = std::min(least, distance_to_segment(point, line[i - 1], line[i]));
  }
  return least;
}

Station station_at(const Polyline& line, double distance) {
  require_argument(!line.empty(), "a line needs a point or more");
  Station station{line.back(), Vec2(1, 0)};
  for (std::size_t i = 1; i < line.size(); ++i) {
    const double length = (line[i] - line[i - 1]).norm();
    if (length == 0) continue;
    station.direction = (line[i] - line[i - 1]) / length;
    if (distance <= length) {
      station.point = line[i - 1] + std::max(distance, 0.0) * station.direction;
      break;
    }
    distance -= length;
  }
  return station;
}

Polyline stretch_of(const Polyline& line, double from, double to) {
  constexpr double same_point = 1e-6;
  Polyline stretch{station_at(line, from).point};
  double distance = 0;
  for (std::size_t i = 1; i + 1 < line.size(); ++i) {
    distance += (line[i] - line[i - 1]).norm();
    if (distance > from + same_point && distance < to - same_point) stretch.push_back(line[i]);
  }
  stretch.push_back(station_at(line, to).point);
  return stretch;
}

Polyline offset_line(const Polyline& line, double distance) {
  require_argument(line.size() >= 2, "a line needs two points or more");
  const auto normal_of = [&](std::size_t segment) {
    return left_of((line[segment + 1] - line[segment]).normalized());
  };
  Polyline moved;
  moved.reserve(line.size());
  for (std::size_t i = 0; i < line.size(); ++i) {
    const Vec2 before = normal_of(i == 0 ? 0 : i - 1);
    const Vec2 after = normal_of(std::min(i, line.size() - 2));
    // The floor keeps the mitre of a hairpin short.
    moved.emplace_back(line[i] +
                       distance * (before + after) / std::max(1 + before.dot(after), 0.5));
  }
  return moved;
}

std::vector<Box2> boxes_along(const Vec2& a, const Vec2& b, double margin) {
  const int pieces = static_cast<int>((b - a).norm() / 60) + 1;
  const Vec2 step = (b - a) / pieces;
  std::vector<Box2> boxes;
  boxes.reserve(pieces);
  for (int piece = 0; piece < pieces; ++piece) {
    Box2 box(a + piece * step);
    boxes.push_back(grown(box.extend(a + (piece + 1) * step), margin));
  }
  return boxes;
}

}  // namespace spokecity
