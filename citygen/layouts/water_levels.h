#pragma once

#include "world/city.h"

// Shaping the ground for the water that a layout makes.
namespace spokecity {

/// A level for new water that suits the ground under it: most of that ground lies higher.
double water_level_for(const Polygons& water, const Terrain& terrain);

/// Levels the ground under the water, and shapes banks and valley sides gentle enough to build on.
/// The ground under `other_water` stays as it is.
void level_under_water(Terrain& terrain, const Polygons& water, double level,
                       const Polygons& other_water);

/// Adds water to the city and levels the ground for it, at the level of any water that is there.
void add_water(World& world, std::vector<Water> waters);

}  // namespace spokecity
