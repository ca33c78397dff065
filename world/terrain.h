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

/// The ground from a terrain's posts to the horizon.
struct FarGround {
  /// Ever wider and coarser grids. Each has its posts on the lattice of the one before, and reaches
  /// beyond that on every side. What it holds under the one before is not used.
  std::vector<Grid> rings;
  Box2 known;                       ///< Beyond this the rings are extrapolated.
  std::vector<float> water_levels;  ///< Far ground that is level at one of these heights is water.
};

/// The bare ground: a post at the centre of each grid cell, and two flat triangles between every
/// four posts, split from south-west to north-east. Whatever draws or hits the ground uses these
/// very triangles.
///
/// The posts are level 0, and the far ground's rings are the further levels. A level's lattice goes
/// on past its edge with the heights of the next level, so they join without a seam, and the whole
/// ground is flat within each triangle of level 0's lattice, however far that is continued. Beyond
/// the last level the ground keeps the height of the nearest edge.
class Terrain {
 public:
  /// Flat, at 0.
  Terrain();

  /// At least 2 by 2 finite posts. Throws InputError if the rings do not fit round them.
  explicit Terrain(Grid posts);
  Terrain(Grid posts, FarGround far_ground);

  /// The same far ground round other posts.
  Terrain with_posts(Grid posts) const { return {std::move(posts), far_ground_}; }

  /// Under the city and its margin.
  const Grid& posts() const { return posts_; }
  const FarGround& far_ground() const { return far_ground_; }

  /// From the first of `posts` to the last.
  Box2 bounds() const;

  int last_level() const { return static_cast<int>(far_ground_.rings.size()); }
  const Grid& grid_of(int level) const { return level > 0 ? far_ground_.rings[level - 1] : posts_; }

  /// Where the triangles are this level's or finer: its posts, and on to the next level's lattice.
  const Box2& reach_of(int level) const { return reaches_[level]; }

  /// The first level that reaches the point, or else the last.
  int level_at(const Vec2& point) const;

  /// At any point of a level's lattice, within its grid or beyond.
  double post_height(int level, int column, int row) const;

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
  FarGround far_ground_;
  std::vector<Box2> reaches_;
};

/// Calls `visit(column, row)` for each of `posts` within a box.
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
