#pragma once

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include <memory>

#include "world/geometry/polygon.h"

// Conversion to and from GEOS's C interface, for the sources of `world` alone.
namespace spokecity::geos {

/// This thread's context.
GEOSContextHandle_t context();

struct Destroy {
  void operator()(GEOSGeometry* geometry) const { GEOSGeom_destroy_r(context(), geometry); }
};
using Geometry = std::unique_ptr<GEOSGeometry, Destroy>;

/// Owns a GEOS result; throws std::runtime_error with GEOS's message if it is null.
Geometry own(GEOSGeometry* result);

Geometry from_line(const Polyline& line);
Geometry from_lines(const std::vector<Polyline>& lines);
Geometry from_polygon(const Polygon& polygon);

/// The union of the shapes.
Geometry from_polygons(const Polygons& shapes);

/// The members of that dimension, at any depth of a collection.
Polygons to_polygons(const Geometry& geometry);
std::vector<Polyline> to_lines(const Geometry& geometry);

}  // namespace spokecity::geos
