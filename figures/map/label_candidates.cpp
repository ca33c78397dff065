#include "figures/map/label_candidates.h"

#include <algorithm>

#include "world/geometry/polygon.h"

namespace spokecity {
namespace {

LabelCandidate label_candidate(MapText text, const Vec2& center, double angle, double cost) {
  text.center = center;
  text.angle = angle;
  text.halo = true;
  return {std::move(text), cost};
}

}  // namespace

std::vector<LabelCandidate> candidates_around(const MapText& text, const Vec2& point,
                                              double radius) {
  const Vec2 half = text.corners()[2] - text.center;
  // Across, down and cost.
  const std::array<Vec3, 8> sides{{{1, -0.7, 0},
                                   {1, 0.7, 0.15},
                                   {-1, -0.7, 0.25},
                                   {-1, 0.7, 0.35},
                                   {1, 0, 0.1},
                                   {-1, 0, 0.3},
                                   {0, -1, 0.2},
                                   {0, 1, 0.4}}};
  std::vector<LabelCandidate> candidates;
  candidates.reserve(sides.size());
  for (const Vec3& side : sides) {
    const Vec2 offset = plan_of(side).cwiseProduct(half + Vec2::Constant(radius + 0.5));
    candidates.push_back(label_candidate(text, point + offset, 0, side.z()));
  }
  return candidates;
}

std::vector<LabelCandidate> candidates_along(const MapText& text,
                                             const std::vector<Polyline>& lines, double aside) {
  double total = 0;
  for (const Polyline& line : lines) total += length_of(line);
  const double step = std::max(total / 40, 14.0);
  std::vector<LabelCandidate> candidates;
  for (const Polyline& line : lines) {
    const double spare = length_of(line) - text.width - 4;
    if (spare < 0) continue;
    const int reach = static_cast<int>(spare / 2 / step);
    for (int place = -reach; place <= reach; ++place) {
      const double start = 2 + spare / 2 + place * step;
      const Polyline under = stretch_of(line, start, start + text.width);
      double bend = 0;
      for (const Vec2& point : under) {
        bend = std::max(bend, distance_to_segment(point, under.front(), under.back()));
      }
      const Vec2 chord = under.back() - under.front();
      if (bend > 0.5 * text.font.size || chord.norm() < 0.9 * text.width) continue;
      const Vec2 middle =
          (under.front() + under.back()) / 4 + station_at(line, start + text.width / 2).point / 2;
      const double angle = rotation_of(chord.x() < 0 ? Vec2(-chord) : chord);
      const double cost = bend / text.font.size + 0.4 * std::abs(place) / (reach + 1);
      candidates.push_back(
          label_candidate(text, middle + left_of(chord.normalized()) * aside, angle, cost));
    }
  }
  return candidates;
}

std::vector<LabelCandidate> candidates_inside(const MapText& text,
                                              const std::vector<Polyline>& rings,
                                              const Box2& frame) {
  Box2 box;
  for (const Polyline& ring : rings) box.extend(bounds_of(ring));
  box = box.intersection(frame);
  if (box.isEmpty() || box.sizes().x() < text.width) return {};
  const auto inside = [&](const Vec2& point) {
    const auto holds_it = [&](const Ring& ring) { return contains(ring, point); };
    return std::ranges::count_if(rings, holds_it) % 2 == 1;
  };
  constexpr int side = 11;
  std::vector<LabelCandidate> candidates;
  Vec2 sum(0, 0);
  for (int row = 0; row < side; ++row) {
    for (int column = 0; column < side; ++column) {
      const Vec2 point = box.min() + box.sizes().cwiseProduct(Vec2(column + 0.5, row + 0.5)) / side;
      LabelCandidate candidate = label_candidate(text, point, 0, 0);
      if (!inside(point) || !std::ranges::all_of(candidate.text.corners(), inside)) continue;
      candidates.push_back(std::move(candidate));
      sum += point;
    }
  }
  for (LabelCandidate& candidate : candidates) {
    const Vec2 from_middle = candidate.text.center - sum / static_cast<double>(candidates.size());
    candidate.cost = 3 * from_middle.norm() / box.sizes().norm();
  }
  return candidates;
}

}  // namespace spokecity
