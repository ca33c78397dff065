#pragma once

#include <filesystem>

#include "world/city.h"
#include "world/no_fly_zone.h"

namespace spokecity {

/// The polygons in all layers of a vector file that GDAL reads, in the world frame at `origin`,
/// with the names in their `name` field. Those far from `area` are left out. A CSV has no CRS, and
/// is taken to be in the world frame; any other file without one is refused, as are points and
/// lines.
NoFlyZones read_no_fly_zones(const std::filesystem::path& file, const LatLon& origin,
                             const Box2& area);

}  // namespace spokecity
