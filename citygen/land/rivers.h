#pragma once

#include "citygen/land/drainage.h"
#include "world/terrain.h"

namespace spokecity {

/// A stream from its source to the sea, the edge, or the larger river that it joins.
struct River {
  Polyline points;
  std::vector<double> areas;  ///< The square metres that drain to each point.
};

/// The square metres that a stream must drain to be a river, unless the user says otherwise.
double usual_river_area(const Box2& land);

/// The streams that drain `least_area` square metres or more, the largest first. At a fork the
/// larger branch keeps the river. A river comes after the one that it joins, and ends on one of its
/// points.
std::vector<River> rivers_of(const Drainage& drainage, double least_area);

/// The rivers of the terrain within `bounds`, found on cells `spacing` wide.
std::vector<River> find_rivers(const Terrain& terrain, const Box2& bounds, double spacing,
                               const Polygons& sea, double least_area);

}  // namespace spokecity
