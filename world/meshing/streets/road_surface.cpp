#include "world/meshing/streets/road_surface.h"

#include <fmt/format.h>

#include <algorithm>

#include "world/base/noise.h"
#include "world/base/random.h"
#include "world/meshing/streets/street_paint.h"

namespace spokecity {
namespace {

/// How far beyond its kerb a road's tone reaches, in metres.
constexpr double tone_reach = 24;

LaneLines lane_lines_of(const Road& road, bool quiet) {
  if (road.one_way || road.width < narrowest_marked_road) return LaneLines::unmarked;
  if (road.type != RoadType::major) return quiet ? LaneLines::unmarked : LaneLines::minor;
  return lanes_each_way(road) == 2 ? LaneLines::major_4 : LaneLines::major;
}

}  // namespace

std::string RoadSurface::lane_texture() const {
  return fmt::format("{}-{}", name_of(paving, paving_names), name_of(lines, lane_lines_names));
}

RoadSurface surface_of(const Road& road) {
  Random random(road.id, "road surface");
  RoadSurface surface{.lines = lane_lines_of(road, random.chance(0.35))};
  surface.phase = random.uniform(0, 1000);
  // Whole districts were built in concrete.
  const Vec2 place = (road.points.front() + road.points.back()) / 900;
  const bool district = gradient_noise(21, place.x() + 0.4, place.y() + 0.3) > 0.3;
  const bool concrete = random.chance(district ? 0.8 : 0.03);
  const double age = std::sqrt(random.uniform());
  const Color cast = mixed(rgb(0xf2f7ff), rgb(0xfffaf3), age * random.uniform(0.3, 1.3));
  surface.paving = concrete ? Paving::concrete : age > 0.72 ? Paving::cracked : Paving::asphalt;
  surface.tone = shaded(cast, concrete ? 1 - 0.12 * age : 0.62 + 0.38 * age);
  return surface;
}

RoadTones::RoadTones(const std::vector<RoadPiece>& pieces) {
  for (const RoadPiece& piece : pieces) {
    const Road& road = *piece.road;
    if (road.type == RoadType::path) continue;
    const Color tone = surface_of(road).tone;
    for (std::size_t i = 1; i < piece.points.size(); ++i) {
      const Vec2& from = piece.points[i - 1];
      segments_.push_back({from, piece.points[i], road.width / 2, road.id, tone});
      boxes_.add(grown(Box2(from).extend(piece.points[i]), road.width / 2 + tone_reach));
    }
  }
}

Color RoadTones::at(const Vec2& point) const {
  // Each road counts once, by its nearest segment, and a wide one counts for more.
  Vec3 sum = Vec3::Constant(220e-6);
  double weights = 1e-6;
  double counted = 0;
  const Segment* last = nullptr;
  for (const std::size_t found : boxes_.find(Box2(point))) {
    const Segment& segment = segments_[found];
    if (last == nullptr || last->road != segment.road) counted = 0;
    last = &segment;
    const double beyond = distance_to_segment(point, segment.from, segment.to) - segment.half_width;
    const double weight = std::clamp(1 - beyond / tone_reach, 0.0, 1.0) * segment.half_width;
    const double more = weight * weight * weight - counted;
    if (more <= 0) continue;
    sum += more * Vec3(segment.tone.red, segment.tone.green, segment.tone.blue);
    weights += more;
    counted += more;
  }
  const double light = 0.96 + 0.07 * gradient_noise(22, point.x() / 33, point.y() / 33);
  const auto channel = [&](int i) {
    return static_cast<std::uint8_t>(std::lround(std::min(sum[i] / weights * light, 255.0)));
  };
  return {channel(0), channel(1), channel(2)};
}

}  // namespace spokecity
