#include <algorithm>
#include <map>

#include "formats/import/map_objects.h"
#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

/// Lines from the coast's loose ends straight out through the nearest side of the bounds. An
/// extract stops its coastlines at the last node inside it, a little short of its edge.
std::vector<Polyline> coast_closures(const std::vector<Polyline>& coastlines, const Box2& bounds) {
  constexpr double widest_gap = 150;
  std::map<std::pair<double, double>, int> ends;
  for (const Polyline& line : coastlines) {
    for (const Vec2& end : {line.front(), line.back()}) ++ends[{end.x(), end.y()}];
  }
  std::vector<Polyline> closures;
  for (const auto& [place, count] : ends) {
    const Vec2 end(place.first, place.second);
    if (count != 1 || !bounds.contains(end)) continue;
    const Box2 beyond = grown(bounds, 1);
    const std::array<Vec2, 4> exits{
        Vec2(beyond.min().x(), end.y()), Vec2(beyond.max().x(), end.y()),
        Vec2(end.x(), beyond.min().y()), Vec2(end.x(), beyond.max().y())};
    const Vec2 nearest =
        std::ranges::min(exits, {}, [&](const Vec2& to) { return (to - end).norm(); });
    if ((nearest - end).norm() <= widest_gap) closures.push_back({end, nearest});
  }
  return closures;
}

}  // namespace

Polygons sea_beside(const std::vector<Polyline>& coastlines, const Box2& bounds) {
  std::vector<Polyline> lines = coast_closures(coastlines, bounds);
  lines.insert(lines.end(), coastlines.begin(), coastlines.end());
  lines.push_back(closed_line(corners_of(bounds)));

  Polygons sea;
  for (Polygon& face : faces_between(lines)) {
    if (!bounds.contains(point_inside(face))) continue;
    // A coastline that stops short has the same face on both sides, and so decides nothing.
    const Box2 box = bounds_of(face);
    double on_right = 0;
    double on_left = 0;
    for (const Polyline& line : coastlines) {
      for (std::size_t i = 1; i < line.size(); ++i) {
        const Vec2 step = line[i] - line[i - 1];
        const Vec2 middle = line[i - 1] + step / 2;
        if (!grown(box, 1).contains(middle)) continue;
        const Vec2 aside = 0.05 * left_of(step.normalized());
        if (contains(face, middle - aside)) on_right += step.norm();
        if (contains(face, middle + aside)) on_left += step.norm();
      }
    }
    if (on_right > 20 * on_left) sea.push_back(std::move(face));
  }
  return sea;
}

}  // namespace spokecity
