#include "world/far_ground.h"

#include <algorithm>

namespace spokecity {

GroundCell ground_cell(const Terrain& terrain, int level, int column, int row) {
  const Grid& grid = terrain.grid_of(level);
  const auto post = [&](int east, int north) {
    return at_height(grid.center(column + east, row + north),
                     terrain.post_height(level, column + east, row + north));
  };
  return {{post(0, 0), post(1, 0), post(1, 1), post(0, 1)}};
}

std::vector<CellBlock> far_blocks(const Terrain& terrain, const Box2& box) {
  std::vector<CellBlock> blocks;
  if (terrain.last_level() == 0) return blocks;
  for (int level = 0; level <= terrain.last_level(); ++level) {
    const Box2 hole = level == 0 ? terrain.bounds() : terrain.reach_of(level - 1);
    if (hole.contains(box)) break;
    const Box2& reach = terrain.reach_of(level);
    if (!reach.intersects(box)) continue;
    const auto place = [&](const Vec2& point) -> Eigen::Array2d {
      return lattice_coordinates(terrain.grid_of(level), nearest_in(reach, point));
    };
    const auto post = [&](const Vec2& point) -> Eigen::Array2i {
      return place(point).round().cast<int>();
    };
    const Eigen::Array2i first =
        (place(box.min()) - 1e-6).floor().cast<int>().max(post(reach.min()));
    const Eigen::Array2i end = (place(box.max()) + 1e-6).ceil().cast<int>().min(post(reach.max()));
    const Eigen::Array2i low = post(hole.min());
    const Eigen::Array2i high = post(hole.max());
    const auto add = [&](const Eigen::Array2i& from, const Eigen::Array2i& to) {
      const CellBlock block{level, from.max(first), to.min(end)};
      if ((block.first < block.end).all()) blocks.push_back(block);
    };
    add(first, {end.x(), low.y()});
    add({first.x(), low.y()}, {low.x(), high.y()});
    add({high.x(), low.y()}, {end.x(), high.y()});
    add({first.x(), high.y()}, end);
  }
  return blocks;
}

double steepest_far_ground(const Terrain& terrain, const Box2& box) {
  // The ground beyond the last ring is no steeper than its edge.
  const Box2& whole = whole_bounds(terrain);
  const Box2 within(nearest_in(whole, box.min()), nearest_in(whole, box.max()));
  double squared = 0;
  for_each_far_cell(terrain, within, [&](const GroundCell& cell) {
    const auto& [first, south_east, last, north_west] = cell.corners;
    const double side = last.x() - first.x();
    for (const double corner : {south_east.z(), north_west.z()}) {
      squared =
          std::max(squared, (Vec2(corner - first.z(), last.z() - corner) / side).squaredNorm());
    }
  });
  return std::sqrt(squared);
}

bool is_far_water(const Terrain& terrain, double a, double b, double c) {
  const std::vector<float>& levels = terrain.far_ground().water_levels;
  return a == b && b == c && std::ranges::find(levels, a) != levels.end();
}

Grid posts_covering(const Terrain& terrain, const Box2& box) {
  const Grid& posts = terrain.posts();
  const Box2 area = terrain.bounds().merged(box);
  const Eigen::Array2i first =
      (terrain.post_coordinates(area.min()).array() + 1e-6).floor().cast<int>();
  const Eigen::Array2i last =
      (terrain.post_coordinates(area.max()).array() - 1e-6).ceil().cast<int>();
  Grid wider(posts.corner + posts.spacing * first.cast<double>().matrix(), posts.spacing,
             last.x() - first.x() + 1, last.y() - first.y() + 1);
  for (int row = 0; row < wider.rows; ++row) {
    for (int column = 0; column < wider.columns; ++column) {
      wider.at(column, row) =
          static_cast<float>(terrain.post_height(0, first.x() + column, first.y() + row));
    }
  }
  return wider;
}

std::vector<Grid> far_rings_for(const Grid& posts) {
  // A cell is seen from the city under one or two degrees.
  constexpr double cells_to_a_rings_edge = 64;
  constexpr double margin = 500;
  std::vector<Grid> rings;
  double beyond = 0;
  double spacing = posts.spacing;
  while (beyond < far_ground_reach - margin) {
    spacing *= spacing < 10 ? 4 : 2;
    beyond = std::min(cells_to_a_rings_edge * spacing, far_ground_reach) - margin;
    const Box2 before = post_bounds(rings.empty() ? posts : rings.back());
    const Box2 area = grown(post_bounds(posts), beyond).merged(grown(before, 2 * spacing));
    // Posts fall on multiples of the spacing, if the first grid's do.
    const Vec2 post = posts.center(0, 0);
    const Eigen::Array2d anchor =
        post.array() - (post / posts.spacing).array().round() * posts.spacing;
    const Eigen::Array2d first = ((area.min().array() - anchor) / spacing).floor();
    const Eigen::Array2d count = ((area.max().array() - anchor) / spacing).ceil() - first + 1;
    rings.emplace_back(anchor + (first - 0.5) * spacing, spacing, static_cast<int>(count.x()),
                       static_cast<int>(count.y()));
  }
  return rings;
}

}  // namespace spokecity
