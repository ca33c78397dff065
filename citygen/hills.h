#pragma once

#include <cstdint>

#include "world/terrain.h"

namespace spokecity {

/// Rolling ground under a city and its margin: some tens of metres of relief in a kilometre, nearly
/// all of it gentle enough to build on. A place's height there depends on the seed alone, so a
/// larger city stands on the same hills. The far ground rises from them to mountains.
Terrain hills_terrain(const Box2& city_bounds, std::uint64_t seed);

}  // namespace spokecity
