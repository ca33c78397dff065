#pragma once

#include "formats/gdal/gdal_access.h"

namespace spokecity {

/// A line or a polygon in longitude and latitude, as a part on each side of 180 degrees if it
/// crosses there (RFC 7946, 3.1.9). Any other geometry is given back.
GdalGeometry cut_at_antimeridian(GdalGeometry geometry);

}  // namespace spokecity
