#include "citygen/sea.h"

#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

/// The runs of level triangles between a row of posts and the next to the north.
void add_wet_runs(const Grid& posts, int row, float level, Polygons& runs) {
  // Posts in zigzag order, north first, so that every three in turn make a triangle.
  const auto is_wet = [&](int step) { return posts.at(step / 2, row + 1 - step % 2) <= level; };
  const auto post = [&](int step) { return posts.center(step / 2, row + 1 - step % 2); };
  const int steps = 2 * posts.columns;
  for (int first = 0; first < steps; ++first) {
    int end = first;
    while (end < steps && is_wet(end)) ++end;
    if (end - first >= 3) {
      const int last = end - 1;
      // An odd step is on the south row.
      Ring ring{post(first | 1), post(last - 1 + last % 2), post(last - last % 2),
                post(first + first % 2)};
      ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
      runs.push_back({std::move(ring)});
    }
    first = end;
  }
}

FarGround flooded_far_ground(FarGround ground, float level) {
  bool wet = false;
  for (Grid& ring : ground.rings) {
    for (float& height : ring.values) {
      wet = wet || height <= level;
      height = std::max(height, level);
    }
  }
  std::erase_if(ground.water_levels, [&](float other) { return other <= level; });
  if (wet) ground.water_levels.push_back(level);
  return ground;
}

}  // namespace

Polygons flood(Terrain& terrain, double level) {
  Grid posts = terrain.posts();
  const auto surface = static_cast<float>(level);
  for (float& height : posts.values) height = std::max(height, surface);
  Polygons runs;
  for (int row = 0; row + 1 < posts.rows; ++row) add_wet_runs(posts, row, surface, runs);
  terrain = Terrain(std::move(posts), flooded_far_ground(terrain.far_ground(), surface));
  Polygons water = union_of(runs);
  for (Polygon& each : water) each = simplified(each, 1e-6);
  return water;
}

std::size_t add_sea(City& city, const Polygons& water) {
  const auto is_wet = [&](const Vec2& point) {
    return std::ranges::any_of(water, [&](const Polygon& each) { return contains(each, point); });
  };
  const std::size_t gone = std::erase_if(city.buildings, [&](const Building& building) {
    return std::ranges::any_of(outline_of(building.body.footprint).outer, is_wet);
  });
  std::erase_if(city.trees, [&](const Tree& tree) { return is_wet(tree.position); });
  for (const Polygon& outline : water) city.waters.push_back({.outline = outline});
  return gone;
}

}  // namespace spokecity
