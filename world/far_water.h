#pragma once

#include "world/far_ground.h"

namespace spokecity {

/// Whether any cell of the far ground that touches the box has water.
inline bool touches_far_water(const Terrain& terrain, const Box2& box) {
  if (terrain.far_ground().water_levels.empty()) return false;
  bool wet = false;
  for_each_far_cell(terrain, box, [&](const GroundCell& cell) {
    const auto& [first, south_east, last, north_west] = cell.corners;
    wet = wet || is_far_water(terrain, first.z(), south_east.z(), last.z()) ||
          is_far_water(terrain, first.z(), north_west.z(), last.z());
  });
  return wet;
}

}  // namespace spokecity
