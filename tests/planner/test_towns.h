#pragma once

#include "tests/support/small_worlds.h"
#include "world/base/random.h"

namespace spokecity {

/// Every kind of solid, on ground so rough that its folds matter.
inline World rough_sampler(std::uint64_t seed) {
  return {sampler_world().city, rough_terrain(seed, 300, 12)};
}

/// 600 m square on flat ground: 36 turned towers, half of them above the default ceiling.
inline World tower_town() {
  World world{{.name = "towers", .size = {600, 600}}, sloping_terrain({0, 0}, 900)};
  Random random(1, "towers");
  for (int row = 0; row < 6; ++row) {
    for (int column = 0; column < 6; ++column) {
      world.city.buildings.push_back(
          box_building(1 + 6 * row + column, {-200 + 80 * column, -200 + 80 * row}, 45, 35,
                       (row + column) % 2 == 0 ? 150 : 70, random.uniform(0, pi)));
    }
  }
  return world;
}

/// Over the sampler, up to `longest` metres; some are upright, level, along an axis or a point.
inline std::pair<Vec3, Vec3> random_segment(Random& random, double longest) {
  Vec3 a;
  Vec3 step;
  for (int axis = 0; axis < 3; ++axis) {
    a[axis] = axis < 2 ? random.uniform(-100, 140) : 105 + 70 * std::pow(random.uniform(), 2);
    if (random.chance(0.2)) a[axis] = 5 * std::round(a[axis] / 5) + (axis == 2 ? 0.3 : 0);
    step[axis] =
        random.chance(0.2) ? 0 : random.uniform(-1, 1) * (axis < 2 ? longest : longest / 4);
  }
  return {a, a + step};
}

}  // namespace spokecity
