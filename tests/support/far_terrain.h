#pragma once

#include "tests/support/small_worlds.h"
#include "world/base/random.h"
#include "world/far_ground.h"

namespace spokecity {

/// Rough posts within 110 m of the origin, and three rough rings out to about 1,000 m. No ring
/// agrees with the one before, and their edges do not line up.
inline Terrain rough_far_terrain(std::uint64_t seed) {
  Random random(seed, "far terrain");
  FarGround ground;
  for (const auto& [spacing, half] : {std::pair(20.0, 11), {40.0, 9}, {160.0, 6}}) {
    Grid& ring = ground.rings.emplace_back(Vec2::Constant(-spacing * (half + 0.5)), spacing,
                                           2 * half + 2, 2 * half + 1);
    for (float& height : ring.values)
      height = static_cast<float>(random.uniform(90, 100 + spacing));
  }
  ground.known = post_bounds(ground.rings.back());
  return {rough_terrain(seed, 110, 8).posts(), std::move(ground)};
}

/// Mostly near the origin, and sometimes beyond the last of those rings.
inline Vec2 far_terrain_place(Random& random) {
  const double reach = random.pick(std::array{150.0, 300.0, 500.0, 1400.0});
  const double east = random.uniform(-reach, reach);
  return {east, random.uniform(-reach, reach)};
}

/// Where a segment first goes under the ground, as a fraction, by walking it in small steps.
inline std::optional<double> walked_ground_hit(const Terrain& terrain, const Vec3& a,
                                               const Vec3& b) {
  constexpr int steps = 4000;
  for (int step = 0; step <= steps; ++step) {
    const Vec3 point = a + (b - a) * step / steps;
    if (point.z() < terrain.height_at(plan_of(point))) return 1.0 * step / steps;
  }
  return std::nullopt;
}

}  // namespace spokecity
