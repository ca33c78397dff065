#include "world/meshing/road_pieces.h"

#include <algorithm>

namespace spokecity {
namespace {

/// The fractions of the segment between which it is inside the box; `first >= second` if nowhere.
std::pair<double, double> fractions_inside(const Vec2& a, const Vec2& b, const Box2& box) {
  double enter = 0;
  double leave = 1;
  for (int axis = 0; axis < 2; ++axis) {
    const double run = b[axis] - a[axis];
    if (run == 0) {
      if (a[axis] < box.min()[axis] || a[axis] > box.max()[axis]) return {1, 0};
      continue;
    }
    const double low = (box.min()[axis] - a[axis]) / run;
    const double high = (box.max()[axis] - a[axis]) / run;
    enter = std::max(enter, std::min(low, high));
    leave = std::min(leave, std::max(low, high));
  }
  return {enter, leave};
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
      const auto [enter, leave] = fractions_inside(a, b, reach);
      const bool inside = (leave - enter) * length > 1e-6;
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
