#pragma once

#include "formats/terrain/elevation_source.h"

namespace spokecity {

/// The source's ground round a city's posts, which have no voids. Where it has no data the ground
/// is filled smoothly, or is sea if the nearest data is at `sea_level` or lower. There are no rings
/// if it has nothing beyond the posts or, with a note, if that cannot be read.
FarGround raster_far_ground(const ElevationSource& source, const LatLon& origin, const Grid& posts,
                            std::optional<double> sea_level, Warnings& warnings);

}  // namespace spokecity
