#pragma once

#include "formats/terrain/elevation_source.h"

namespace spokecity {

/// For each footprint, the height of its roof's highest point above its lowest corner, in a surface
/// model of elevations or of heights above the ground. Nothing where the model has no data or shows
/// no building. Throws InputError for a model that is too coarse, or that covers none of them.
std::vector<std::optional<double>> heights_from_surface(const ElevationSource& surface,
                                                        const LatLon& origin,
                                                        const Terrain& terrain,
                                                        const std::vector<Polygons>& footprints);

}  // namespace spokecity
