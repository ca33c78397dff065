#pragma once

#include <vector>

#include "world/city.h"

// Maps say what is a bridge and what lies over what, but not how high.
namespace spokecity {

/// What a map says of one road.
struct MapRoadLevel {
  bool bridge = false;
  bool steps = false;
  int layer = 0;  ///< Of two that cross, the greater is above. The ground is 0.
};

struct MapLevels {
  std::vector<MapRoadLevel> roads;  ///< One for each of the city's.
  std::vector<Polyline> railways;   ///< Those on the ground. They only need room under bridges.
};

/// Gives the bridges decks that clear what they cross, with ramps along the roads that lead to
/// them. Roads join where they share a point.
void raise_map_bridges(World& world, const MapLevels& levels);

}  // namespace spokecity
