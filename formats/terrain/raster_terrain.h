#pragma once

#include "formats/terrain/elevation_source.h"

namespace spokecity {

/// The ground under a city and its margin, and the far ground. Voids are filled with a note, and so
/// is a margin that runs off the source; with a `sea_level`, voids along low shores are sea. Throws
/// InputError if the city itself is off the source or over a large void.
Terrain raster_terrain(const ElevationSource& source, const LatLon& origin, const Box2& city_bounds,
                       std::optional<double> sea_level, Warnings& warnings);

}  // namespace spokecity
