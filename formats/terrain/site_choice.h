#pragma once

#include "formats/terrain/elevation_source.h"

namespace spokecity {

/// An origin, to five decimals, that puts the city on gentle dry land near the source's middle.
LatLon choose_origin(const ElevationSource& source, const Box2& city_bounds,
                     std::optional<double> sea_level);

}  // namespace spokecity
