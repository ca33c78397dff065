#pragma once

#include "world/terrain.h"

namespace spokecity {

/// The steepest ground that takes a building, a field, a path or any other cover: a rise per metre.
inline constexpr double steepest_used_ground = 0.3;

/// The ground's rise per metre east and north, between the places `reach` metres to each side.
inline Vec2 broad_gradient(const Terrain& terrain, const Vec2& point, double reach = 12) {
  const auto rise = [&](const Vec2& step) {
    return (terrain.height_at(point + step) - terrain.height_at(point - step)) / (2 * reach);
  };
  return {rise({reach, 0}), rise({0, reach})};
}

}  // namespace spokecity
