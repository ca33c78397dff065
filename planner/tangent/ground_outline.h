#pragma once

#include <cstdint>
#include <vector>

#include "planner/obstacles/obstacles.h"

namespace spokecity {

/// The ground above a level, or below it, within a box. Its outlines are traced one at a time, and
/// follow a terrain's triangles or a surface model's cells exactly.
class GroundRegion {
 public:
  /// A step from a post or cell in the region to a neighbour outside it.
  struct Crossing {
    Eigen::Array2i inside;
    int direction = 0;

    std::uint64_t key() const;
  };

  GroundRegion(const Obstacles& obstacles, double level, bool above, const Box2& within);

  /// Where one leaves the region, going from `place` along the axis that is nearest to `towards`.
  /// None if `place` is not in it.
  std::optional<Crossing> exit_from(const Vec2& place, const Vec2& towards) const;

  /// All of an outline, in order, with the region on its left.
  std::vector<Crossing> outline_through(const Crossing& first) const;

  /// The outline's corner at the crossing.
  Vec2 place_of(const Crossing& crossing) const;

 private:
  bool covers(const Eigen::Array2i& cell) const;
  bool holds(const Eigen::Array2i& cell) const;
  Eigen::Array2i cell_nearest(const Vec2& place) const;
  double height_of(const Eigen::Array2i& cell) const;

  const Terrain* terrain_;  ///< Null for a surface model. Its posts' lattice goes on past them.
  const Grid* grid_;
  bool square_;  ///< Cells of a surface model, and not posts joined in triangles.
  std::span<const Eigen::Array2i> steps_;
  double level_;
  bool above_;
  Eigen::Array2i first_;
  Eigen::Array2i last_;
};

}  // namespace spokecity
