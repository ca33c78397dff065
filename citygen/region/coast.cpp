#include "citygen/region/coast.h"

#include "citygen/geometry/grid_cells.h"
#include "citygen/geometry/polygon_lookup.h"
#include "world/geometry/millimetres.h"
#include "world/geometry/polygon_ops.h"
#include "world/validity.h"

namespace spokecity {
namespace {

/// Where the sea runs off the terrain, its outline stays as it is.
Ring smoothed_shore(const Ring& ring, const Box2& inland, double step) {
  Ring points;
  for_each_edge(ring, [&](const Vec2& a, const Vec2& b) {
    const int steps = static_cast<int>((b - a).norm() / step) + 1;
    for (int i = 0; i < steps; ++i) points.emplace_back(a + (b - a) * i / steps);
  });
  for (int pass = 0; pass < 14; ++pass) {
    const Ring before = points;
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (!inland.contains(before[i])) continue;
      const std::size_t count = points.size();
      points[i] = (before[(i + count - 1) % count] + 2 * before[i] + before[(i + 1) % count]) / 4;
    }
  }
  return points;
}

}  // namespace

Polygons smooth_coast(Terrain& terrain, const Polygons& sea, double level) {
  if (sea.empty()) return {};
  Grid posts = terrain.posts();
  const double gap = 2.5 * posts.spacing;
  const double least_area = std::pow(10 * posts.spacing, 2);
  const Box2 inland = grown(terrain.bounds(), -posts.spacing);
  Polygons smooth;
  for (Polygon water : buffered(buffered(sea, gap, Corners::round), -gap, Corners::round)) {
    if (area_of(water) < least_area) continue;
    std::erase_if(water.holes,
                  [&](const Ring& islet) { return -signed_area(islet) < least_area / 4; });
    water = simplified(water, 0.3 * posts.spacing);
    water.outer = smoothed_shore(water.outer, inland, posts.spacing);
    for (Ring& island : water.holes) island = smoothed_shore(island, inland, posts.spacing);
    for (const Polygon& piece : repaired(water)) {
      Polygon rounded = rounded_polygon(simplified(piece, 0.7));
      if (area_of(piece) > least_area / 4 && !outline_fault(rounded))
        smooth.push_back(std::move(rounded));
    }
  }
  smooth = union_of(smooth);

  // Every triangle that the water touches must be level.
  PolygonLookup level_ground;
  for (const Polygon& water :
       buffered(smooth, posts.spacing * std::numbers::sqrt2, Corners::round)) {
    level_ground.add(water);
  }
  for (int cell = 0; cell < std::ssize(posts.values); ++cell) {
    if (level_ground.holds(center_of_cell(posts, cell)))
      posts.values[cell] = static_cast<float>(level);
  }
  terrain = terrain.with_posts(std::move(posts));
  return smooth;
}

}  // namespace spokecity
