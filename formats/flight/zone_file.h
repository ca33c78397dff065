#pragma once

#include <filesystem>

#include "world/city.h"
#include "world/no_fly_zone.h"

namespace spokecity {

/// The polygons in all layers of a vector file that GDAL reads, in the world frame at `origin`,
/// with the names in their `name` field. Those far from `area` are left out. A CSV with no `.prj`
/// beside it is in the world frame; any other file without a CRS is refused. So are points, lines,
/// and zones that cannot be meant: too small, or plainly in other coordinates.
NoFlyZones read_no_fly_zones(const std::filesystem::path& file, const LatLon& origin,
                             const Box2& area);

}  // namespace spokecity
