#pragma once

#include <array>
#include <vector>

#include "world/terrain.h"

// The cells of a terrain's far ground, and the grids that hold them.
namespace spokecity {

/// The far ground reaches this many metres beyond the city.
inline constexpr double far_ground_reach = 30'000;

/// A point in units of a grid's posts: (0, 0) is the first, (1, 0) the next to its east.
inline Vec2 lattice_coordinates(const Grid& grid, const Vec2& point) {
  return (point - grid.center(0, 0)) / grid.spacing;
}

/// From a grid's first post to its last.
inline Box2 post_bounds(const Grid& grid) {
  return {grid.center(0, 0), grid.center(grid.columns - 1, grid.rows - 1)};
}

/// Two triangles, split from the first corner to the third.
struct GroundCell {
  std::array<Vec3, 4> corners;  ///< Counter-clockwise from the south-west.
};

/// The cell whose south-west corner is a point of a level's lattice.
GroundCell ground_cell(const Terrain& terrain, int level, int column, int row);

/// A rectangle of one level's cells.
struct CellBlock {
  int level = 0;
  Eigen::Array2i first{0, 0};
  Eigen::Array2i end{0, 0};  ///< One past the last.
};

/// Blocks that cover the ground between the terrain's bounds and its last level's edge just once,
/// cut down to the cells that touch a box. None is empty.
std::vector<CellBlock> far_blocks(const Terrain& terrain, const Box2& box);

/// Calls `visit(column, row)` for a block's cells, from the south-west, until it returns true.
template <typename Visit>
bool any_cell_of(const CellBlock& block, Visit&& visit) {
  for (int row = block.first.y(); row < block.end.y(); ++row) {
    for (int column = block.first.x(); column < block.end.x(); ++column) {
      if (visit(column, row)) return true;
    }
  }
  return false;
}

/// Calls `visit(cell)` for each cell of the `far_blocks`.
template <typename Visit>
void for_each_far_cell(const Terrain& terrain, const Box2& box, Visit visit) {
  for (const CellBlock& block : far_blocks(terrain, box)) {
    any_cell_of(block, [&](int column, int row) {
      visit(ground_cell(terrain, block.level, column, row));
      return false;
    });
  }
}

/// From the terrain's first post to its last, of any level.
inline const Box2& whole_bounds(const Terrain& terrain) {
  return terrain.reach_of(terrain.last_level());
}

/// No ground in the box that is outside the terrain's bounds rises more for each metre; 0 for a
/// terrain without rings.
double steepest_far_ground(const Terrain& terrain, const Box2& box);

/// Whether a triangle of far ground with corners at these heights is water.
bool is_far_water(const Terrain& terrain, double a, double b, double c);

/// The ground on the lattice of the terrain's own posts: those, and as many more as cover the box.
Grid posts_covering(const Terrain& terrain, const Box2& box);

/// Far ground is made in steps of 1/16 m, which halves its file.
inline float to_far_height(double metres) {
  return static_cast<float>(std::round(metres * 16) / 16);
}

/// Zeroed rings round a grid from `terrain_grid_for`, out to `far_ground_reach`. Each is twice as
/// coarse as the one before and reaches twice as far.
std::vector<Grid> far_rings_for(const Grid& posts);

}  // namespace spokecity
