#pragma once

#include "citygen/zoning.h"
#include "world/base/progress.h"
#include "world/city.h"

namespace spokecity {

struct BuildOptions {
  std::uint64_t seed = 1;
  double max_height = 150;  ///< Of anything, above its base.
  double block_size = 80;
};

/// What every layout shares. Finds the blocks between the city's roads and fills their part of
/// `area` with buildings, ground cover, park paths and trees, clear of all the roads, water, walls
/// and buildings that are there. The roads near the area must form one network.
///
/// The new objects are appended without ids, names or building textures, and belong to the
/// neighborhood that they stand in.
void build_up(City& city, const Terrain& terrain, const Polygon& area, const Zoning& zoning,
              const BuildOptions& options, const Progress& progress = {});

}  // namespace spokecity
