#include "citygen/layouts/water_levels.h"

#include <algorithm>
#include <array>

#include "citygen/geometry/grid_cells.h"
#include "citygen/geometry/polygon_lookup.h"
#include "citygen/streets/waterside.h"
#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

template <typename Visit>
void for_each_post_under(const Terrain& terrain, const Polygons& shapes, Visit visit) {
  for (const Polygon& shape : shapes) {
    PolygonLookup lookup;
    lookup.add(shape);
    for_each_post_in(terrain, grown(bounds_of(shape), 1), [&](int column, int row) {
      if (lookup.holds(terrain.posts().center(column, row))) visit(column, row);
    });
  }
}

/// Visits the posts of every triangle that the shapes touch, some more than once.
template <typename Visit>
void for_each_post_touching(const Terrain& terrain, const Polygons& shapes, Visit visit) {
  for_each_post_under(terrain, shapes, visit);
  for (const Polygon& shape : shapes) {
    for_each_edge(shape, [&](const Vec2& a, const Vec2& b) {
      for_each_post_beside(terrain, a, b, terrain.posts().spacing * std::numbers::sqrt2, visit);
    });
  }
}

/// A distance transform, accurate to 3%. The input is 0 at the sources and infinity elsewhere.
void spread_distances(Grid& distances) {
  constexpr std::array<std::array<int, 2>, 8> earlier{
      {{-1, 0}, {-1, -1}, {0, -1}, {1, -1}, {-2, -1}, {2, -1}, {-1, -2}, {1, -2}}};
  std::array<float, 8> lengths{};
  for (std::size_t i = 0; i < earlier.size(); ++i) {
    lengths[i] = static_cast<float>(distances.spacing * std::hypot(earlier[i][0], earlier[i][1]));
  }
  // The second sweep runs the other way, by reversing the grid.
  for (int sweep = 0; sweep < 2; ++sweep) {
    for (int row = 0; row < distances.rows; ++row) {
      for (int column = 0; column < distances.columns; ++column) {
        float& distance = distances.at(column, row);
        for (std::size_t i = 0; i < earlier.size(); ++i) {
          const int x = column + earlier[i][0];
          const int y = row + earlier[i][1];
          if (x < 0 || y < 0 || x >= distances.columns) continue;
          distance = std::min(distance, distances.at(x, y) + lengths[i]);
        }
      }
    }
    std::ranges::reverse(distances.values);
  }
}

/// The terrain resampled finely enough to represent banks.
Terrain with_close_posts(const Terrain& terrain) {
  const Grid& coarse = terrain.posts();
  const int most_split = most_posts_a_side / std::max(coarse.columns, coarse.rows);
  const int split = std::min(static_cast<int>(coarse.spacing / 10), most_split);
  if (split <= 1) return terrain;
  const double spacing = coarse.spacing / split;
  Grid posts(coarse.center(0, 0) - Vec2(spacing, spacing) / 2, spacing,
             (coarse.columns - 1) * split + 1, (coarse.rows - 1) * split + 1);
  set_each_cell(posts, [&](const Vec2& point) { return terrain.height_at(point); });
  return terrain.with_posts(std::move(posts));
}

}  // namespace

double water_level_for(const Polygons& water, const Terrain& terrain) {
  std::vector<float> heights{static_cast<float>(terrain.height_at(water.at(0).outer.at(0)))};
  for_each_post_under(terrain, water, [&](int column, int row) {
    heights.push_back(terrain.posts().at(column, row));
  });
  const auto low = heights.begin() + static_cast<std::ptrdiff_t>(heights.size() / 4);
  std::ranges::nth_element(heights, low);
  return std::round(*low) - bank_height;
}

void level_under_water(Terrain& terrain, const Polygons& water, double level,
                       const Polygons& other_water) {
  constexpr double quay = 30;
  constexpr double valley_side = 0.11;
  terrain = with_close_posts(terrain);
  Grid posts = terrain.posts();
  Grid distances(posts.corner, posts.spacing, posts.columns, posts.rows, INFINITY);
  for_each_post_touching(terrain, water,
                         [&](int column, int row) { distances.at(column, row) = 0; });
  spread_distances(distances);
  for (std::size_t i = 0; i < posts.values.size(); ++i) {
    const double leeway = valley_side * std::max(distances.values[i] - quay, 0.0);
    const double bank = level + bank_height;
    const double height = std::clamp<double>(posts.values[i], bank - leeway, bank + leeway);
    posts.values[i] = static_cast<float>(distances.values[i] == 0 ? level : height);
  }
  for_each_post_touching(terrain, other_water, [&](int column, int row) {
    if (distances.at(column, row) > 0) posts.at(column, row) = terrain.posts().at(column, row);
  });
  terrain = terrain.with_posts(std::move(posts));
}

void add_water(World& world, std::vector<Water> waters) {
  if (waters.empty()) return;
  const Polygons old = outlines_of(world.city.waters);
  const Polygons added = outlines_of(waters);
  const double level = old.empty() ? water_level_for(added, world.terrain)
                                   : world.terrain.height_at(point_inside(old[0]));
  level_under_water(world.terrain, added, level, old);
  std::ranges::move(waters, std::back_inserter(world.city.waters));
}

}  // namespace spokecity
