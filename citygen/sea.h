#pragma once

#include "world/city.h"

namespace spokecity {

/// Raises all ground below `level` to it, and returns the water: exactly the triangles within the
/// terrain's bounds that then lie at that level. The far ground keeps its own record of its water.
Polygons flood(Terrain& terrain, double level);

/// Adds the water to a city, and removes the buildings and trees that stand in it. Returns how many
/// buildings went.
std::size_t add_sea(City& city, const Polygons& water);

}  // namespace spokecity
