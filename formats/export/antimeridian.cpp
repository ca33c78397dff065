#include "formats/export/antimeridian.h"

namespace spokecity {
namespace {

/// Adds `turn` degrees to each longitude that is less than `below`.
void shift_longitudes(OGRGeometryH geometry, double turn, double below) {
  const int parts = OGR_G_GetGeometryCount(geometry);
  for (int i = 0; i < parts; ++i) shift_longitudes(OGR_G_GetGeometryRef(geometry, i), turn, below);
  if (parts > 0) return;
  for (int i = 0; i < OGR_G_GetPointCount(geometry); ++i) {
    const double longitude = OGR_G_GetX(geometry, i);
    if (longitude < below)
      OGR_G_SetPoint_2D(geometry, i, longitude + turn, OGR_G_GetY(geometry, i));
  }
}

/// Null if GEOS cannot cut it.
GdalGeometry hemisphere_of(OGRGeometryH geometry, double west) {
  OGRGeometryH ring = OGR_G_CreateGeometry(wkbLinearRing);
  const double east = west + 180;
  for (const auto& [x, y] :
       {std::pair(west, -90.0), {east, -90}, {east, 90}, {west, 90}, {west, -90}}) {
    OGR_G_AddPoint_2D(ring, x, y);
  }
  const GdalGeometry half(OGR_G_CreateGeometry(wkbPolygon));
  OGR_G_AddGeometryDirectly(half.get(), ring);
  return GdalGeometry(OGR_G_Intersection(geometry, half.get()));
}

/// Where a shape only touches the cut, it leaves a point or a line, which is not of the type.
void gather_parts(OGRGeometryH geometry, OGRwkbGeometryType type, OGRGeometryH parts) {
  if (OGR_G_IsEmpty(geometry) != 0) return;
  if (wkbFlatten(OGR_G_GetGeometryType(geometry)) == type) {
    OGR_G_AddGeometry(parts, geometry);
    return;
  }
  for (int i = 0; i < OGR_G_GetGeometryCount(geometry); ++i) {
    gather_parts(OGR_G_GetGeometryRef(geometry, i), type, parts);
  }
}

}  // namespace

GdalGeometry cut_at_antimeridian(GdalGeometry geometry) {
  OGREnvelope box;
  OGR_G_GetEnvelope(geometry.get(), &box);
  if (box.MaxX - box.MinX <= 180) return geometry;

  const GdalGeometry whole(OGR_G_Clone(geometry.get()));
  shift_longitudes(whole.get(), 360, 0);
  const GdalGeometry west = hemisphere_of(whole.get(), 0);
  const GdalGeometry east = hemisphere_of(whole.get(), 180);
  // As for a polygon round a pole.
  if (!west || !east) return geometry;
  shift_longitudes(east.get(), -360, 361);

  const OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry.get()));
  GdalGeometry parts(OGR_G_CreateGeometry(OGR_GT_GetCollection(type)));
  gather_parts(west.get(), type, parts.get());
  gather_parts(east.get(), type, parts.get());
  return parts;
}

}  // namespace spokecity
