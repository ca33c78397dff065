#pragma once

#include <vector>

#include "world/geometry/grid.h"
#include "world/geometry/polygon.h"

namespace spokecity {

/// Heights in metres, `low <= high`.
struct HeightRange {
  double low = 0;
  double high = 0;
};

/// The bare ground: a post at the centre of each grid cell, and two flat triangles between every
/// four posts, split from south-west to north-east. Beyond the outermost posts the ground keeps the
/// height of the nearest edge. Whatever draws or hits the ground uses these very triangles.
class Terrain {
 public:
  /// Flat, at 0.
  Terrain();

  /// At least 2 by 2 finite posts.
  explicit Terrain(Grid posts);

  const Grid& posts() const { return posts_; }

  /// From the first post to the last.
  Box2 bounds() const;

  double height_at(const Vec2& point) const;
  Vec3 point_at(const Vec2& point) const { return at_height(point, height_at(point)); }

  /// The rise per metre east and north, of the triangle under the point.
  Vec2 gradient_at(const Vec2& point) const;

  /// The ground from `a` to `b`: both ends and every fold between, in order. It is straight from
  /// each point to the next.
  std::vector<Vec3> profile(const Vec2& a, const Vec2& b) const;

  /// The exact lowest and highest ground under a segment, or under a polygon and its boundary.
  HeightRange range_along(const Vec2& a, const Vec2& b) const;
  HeightRange range_under(const Polygon& polygon) const;

  /// A point in units of posts: (0, 0) is the first, (1, 0) the next to its east.
  Vec2 post_coordinates(const Vec2& point) const;

 private:
  Grid posts_;
};

/// Calls `visit(column, row)` for each post within a box.
template <typename Visit>
void for_each_post_in(const Terrain& terrain, const Box2& box, Visit visit) {
  const Box2 within = box.intersection(terrain.bounds());
  if (within.isEmpty()) return;
  const Eigen::Array2i first = terrain.post_coordinates(within.min()).array().ceil().cast<int>();
  const Eigen::Array2i last = terrain.post_coordinates(within.max()).array().floor().cast<int>();
  for (int row = first.y(); row <= last.y(); ++row) {
    for (int column = first.x(); column <= last.x(); ++column) visit(column, row);
  }
}

/// Calls `visit(column, row)` for each post within `reach` of a segment.
template <typename Visit>
void for_each_post_beside(const Terrain& terrain, const Vec2& a, const Vec2& b, double reach,
                          Visit visit) {
  for (const Box2& box : boxes_along(a, b, reach)) {
    for_each_post_in(terrain, box, [&](int column, int row) {
      if (distance_to_segment(terrain.posts().center(column, row), a, b) <= reach)
        visit(column, row);
    });
  }
}

/// About the most posts along a side of ground that is made or refined here.
inline constexpr int most_posts_a_side = 2500;

/// Zeroed posts for the ground of a city: its bounds and a margin. The spacing is `finest` metres
/// or as much wider as keeps the grid within `most_posts_a_side`.
Grid terrain_grid_for(const Box2& city_bounds, double finest = 10);

/// Level ground under a city and its margin.
Terrain flat_terrain(const Box2& city_bounds, double height = 0);

}  // namespace spokecity
