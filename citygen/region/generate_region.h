#pragma once

#include "citygen/region/settlement_options.h"
#include "world/base/progress.h"
#include "world/city.h"
#include "world/meshing/texture_catalogue.h"

namespace spokecity {

struct Region {
  /// Fewer than were asked for where there is no room, and then the world is left empty.
  int towns_that_fit = 0;
  /// Towns are its places, in order of size, and territories are its neighborhoods.
  World world;
  int rivers = 0;
  int road_networks = 0;      ///< More than one where sea parts the towns.
  double highway_length = 0;  ///< In metres.
};

/// Towns, territories, highways, rivers and farmland on this ground. `sea` is where the terrain
/// lies at `sea_level`. The ground comes back changed only along the coast, highways and rivers.
Region generate_region(const SettlementOptions& options, Terrain terrain, Polygons sea,
                       std::optional<double> sea_level, const TextureCatalogue& catalogue,
                       const Progress& progress = {});

}  // namespace spokecity
