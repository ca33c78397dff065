#include "world/meshing/road_pieces.h"

#include "world/decks.h"
#include "world/geometry/stretch.h"

namespace spokecity {

namespace {

/// A street runs on under the lowest part of a ramp, through which uneven ground may break.
bool shows_on_ground(const Road& road, std::size_t point) {
  return !is_deck(road, point) || (std::max(road.rise[point], road.rise[point + 1]) < 0.7 &&
                                   (road.points[point + 1] - road.points[point]).norm() < 6.5);
}

}  // namespace

std::vector<RoadPiece> road_pieces_in(const TileContent& content, const Box2& box) {
  std::vector<RoadPiece> pieces;
  for (const auto& road : content.roads) {
    const Box2 reach = grown(box, half_span_of(*road));
    double distance = 0;
    bool continues = false;
    for (std::size_t i = 1; i < road->points.size(); ++i) {
      const Vec2& a = road->points[i - 1];
      const Vec2& b = road->points[i];
      const double length = (b - a).norm();
      const auto [enter, leave] = stretch_in_box(reach, a, b);
      const bool inside = (leave - enter) * length > 1e-6 && shows_on_ground(*road, i - 1);
      if (inside && !continues) {
        pieces.push_back({road.get(), {a + enter * (b - a)}, distance + enter * length});
      }
      if (inside) pieces.back().points.push_back(leave == 1 ? b : Vec2(a + leave * (b - a)));
      continues = inside && leave == 1;
      distance += length;
    }
  }
  return pieces;
}

}  // namespace spokecity
