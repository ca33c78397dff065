#pragma once

#include <span>

#include "world/solids.h"

// Grids in which each cell holds the highest point of all that touches it, its border included,
// rounded up to a float.
namespace spokecity {

/// Throws InputError for one that is out of range.
void require_valid_resolution(double resolution);

/// Over the city's extent, kerbs included. Throws InputError for a resolution that is out of range
/// or too fine.
Grid height_map_of(const World& world, double resolution);

/// Over `area`, widened to whole multiples of the resolution.
Grid height_map_of(const Terrain& terrain, std::span<const Solid> solids, const Box2& area,
                   double resolution);

/// Raises each cell to the solids that touch it.
void raise_to_solids(Grid& map, std::span<const Solid> solids);

}  // namespace spokecity
