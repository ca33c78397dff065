#pragma once

#include "citygen/geometry/keep_outs.h"
#include "world/terrain.h"

namespace spokecity {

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

}  // namespace spokecity
