#pragma once

#include <functional>

#include "formats/gdal/gdal_access.h"

// No-fly zones in a CSV file. Private to this folder.
namespace spokecity {

/// `place` is "FILE:LINE: the zone", for messages.
using ZoneVisitor =
    std::function<void(OGRGeometryH shape, const std::string& name, const std::string& place)>;

/// Visits every row, or throws InputError with the line of one that holds no shape.
void read_zone_table(const std::filesystem::path& file, const ZoneVisitor& visit);

}  // namespace spokecity
