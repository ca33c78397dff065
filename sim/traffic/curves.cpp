#include "sim/traffic/curves.h"

#include <algorithm>

namespace spokecity {
namespace {

void append_cubic(Polyline& line, const Station& from, const Station& to) {
  // With these control points a cubic Bezier is within 2% of a circular arc, up to a half turn.
  const double turn = turn_between(from.direction, to.direction);
  const double chord = (to.point - from.point).norm();
  const double handle = chord / (3 * std::pow(std::cos(turn / 4), 2));
  const Vec2 second = from.point + handle * from.direction;
  const Vec2 third = to.point - handle * to.direction;
  const int pieces = std::clamp(static_cast<int>(4 * chord), 12, 96);
  for (int piece = 0; piece <= pieces; ++piece) {
    const double t = piece / static_cast<double>(pieces);
    const double u = 1 - t;
    line.emplace_back(u * u * (u * from.point + 3 * t * second) +
                      t * t * (3 * u * third + t * to.point));
  }
}

void append_rounded_corner(Polyline& line, const Vec2& corner, const Vec2& in, const Vec2& out,
                           double tangent) {
  append_cubic(line, {corner - tangent * in, in}, {corner + tangent * out, out});
}

/// Without the points that lie too close to the one before to give a direction.
Polyline without_tiny_segments(const Polyline& line) {
  Polyline kept{line.front()};
  for (std::size_t i = 1; i + 1 < line.size(); ++i) {
    if ((line[i] - kept.back()).norm() > 0.3 && (line[i] - line.back()).norm() > 0.3) {
      kept.push_back(line[i]);
    }
  }
  kept.push_back(line.back());
  return kept;
}

}  // namespace

Polyline smooth_line_beside(const Polyline& center_line, double offset, double cut) {
  Polyline center = without_tiny_segments(center_line);
  Polyline beside = offset_line(center, -offset);
  // On the inside of a bend offsetting can reverse a short segment, which is then dropped.
  for (std::size_t i = 1; i < center.size() && center.size() > 2; ++i) {
    if ((beside[i] - beside[i - 1]).dot((center[i] - center[i - 1]).normalized()) > 0.05) continue;
    center.erase(center.begin() + static_cast<std::ptrdiff_t>(std::min(i, center.size() - 2)));
    beside = offset_line(center, -offset);
    i = std::max<std::size_t>(i, 3) - 3;
  }

  Polyline line{beside.front()};
  for (std::size_t i = 1; i + 1 < beside.size(); ++i) {
    const Vec2 in = beside[i] - beside[i - 1];
    const Vec2 out = beside[i + 1] - beside[i];
    const double turn = std::max(std::abs(turn_between(in, out)), 1e-6);
    const double tangent =
        std::min({in.norm() * (i == 1 ? 1 : 0.5), out.norm() * (i + 2 == beside.size() ? 1 : 0.5),
                  cut / std::tan(turn / 4), 8 * cut});
    append_rounded_corner(line, beside[i], in.normalized(), out.normalized(), tangent);
  }
  line.push_back(beside.back());
  return line;
}

Polyline joining_curve(const Station& from, const Station& to, double share) {
  const Vec2 chord = to.point - from.point;
  const double sine = cross(from.direction, to.direction);
  Polyline line{from.point};
  const double before = std::abs(sine) > 0.3 ? cross(chord, to.direction) / sine : 0;
  const double after = std::abs(sine) > 0.3 ? cross(from.direction, chord) / sine : 0;
  if (const double tangent = std::min(before, after); tangent > 0.15 * chord.norm()) {
    append_rounded_corner(line, from.point + before * from.direction, from.direction, to.direction,
                          share * tangent);
  } else {
    append_cubic(line, from, to);
  }
  line.push_back(to.point);
  return line;
}

}  // namespace spokecity
