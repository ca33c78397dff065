#include "world/geometry/geos_geometry.h"

#include <stdexcept>
#include <string>

namespace spokecity::geos {
namespace {

struct ThreadContext {
  GEOSContextHandle_t handle = GEOS_init_r();
  std::string last_error;

  ThreadContext() {
    GEOSContext_setErrorMessageHandler_r(
        handle, [](const char* message, void* text) { *static_cast<std::string*>(text) = message; },
        &last_error);
  }
  ThreadContext(const ThreadContext&) = delete;
  ThreadContext& operator=(const ThreadContext&) = delete;
  ~ThreadContext() { GEOS_finish_r(handle); }
};

thread_local ThreadContext thread_context;

GEOSCoordSequence* sequence_of(const Polyline& points) {
  static_assert(sizeof(Vec2) == 2 * sizeof(double));
  return GEOSCoordSeq_copyFromBuffer_r(context(), points.at(0).data(), points.size(), 0, 0);
}

Geometry from_ring(Ring ring) {
  ring.push_back(Vec2(ring.at(0)));
  return own(GEOSGeom_createLinearRing_r(context(), sequence_of(ring)));
}

/// Converts every item before giving up ownership, so that a failure leaks none.
template <typename Item, typename Convert>
std::vector<GEOSGeometry*> released(const std::vector<Item>& items, Convert convert) {
  std::vector<Geometry> owned;
  owned.reserve(items.size());
  for (const Item& item : items) owned.push_back(convert(item));
  std::vector<GEOSGeometry*> members;
  members.reserve(owned.size());
  for (Geometry& member : owned) members.push_back(member.release());
  return members;
}

Polyline points_of(const GEOSGeometry* line) {
  const GEOSCoordSequence* sequence = GEOSGeom_getCoordSeq_r(context(), line);
  unsigned size = 0;
  GEOSCoordSeq_getSize_r(context(), sequence, &size);
  Polyline points(size);
  GEOSCoordSeq_copyToBuffer_r(context(), sequence, points.at(0).data(), 0, 0);
  return points;
}

Ring ring_of(const GEOSGeometry* ring) {
  Ring points = points_of(ring);
  points.pop_back();
  return points;
}

template <typename Visit>
void for_each_member(const GEOSGeometry* geometry, int type, const Visit& visit) {
  if (GEOSisEmpty_r(context(), geometry)) return;
  const int own_type = GEOSGeomTypeId_r(context(), geometry);
  if (own_type == type) visit(geometry);
  if (own_type < GEOS_MULTIPOINT) return;
  for (int i = 0; i < GEOSGetNumGeometries_r(context(), geometry); ++i) {
    for_each_member(GEOSGetGeometryN_r(context(), geometry, i), type, visit);
  }
}

}  // namespace

GEOSContextHandle_t context() {
  return thread_context.handle;
}

Geometry own(GEOSGeometry* result) {
  if (result == nullptr) throw std::runtime_error("GEOS: " + thread_context.last_error);
  return Geometry(result);
}

Geometry from_line(const Polyline& line) {
  return own(GEOSGeom_createLineString_r(context(), sequence_of(line)));
}

Geometry from_lines(const std::vector<Polyline>& lines) {
  auto members = released(lines, from_line);
  return own(
      GEOSGeom_createCollection_r(context(), GEOS_MULTILINESTRING, members.data(), members.size()));
}

Geometry from_polygon(const Polygon& polygon) {
  Geometry outer = from_ring(polygon.outer);
  auto holes = released(polygon.holes, from_ring);
  return own(GEOSGeom_createPolygon_r(context(), outer.release(), holes.data(), holes.size()));
}

Geometry from_polygons(const Polygons& shapes) {
  if (shapes.empty()) return own(GEOSGeom_createEmptyPolygon_r(context()));
  if (shapes.size() == 1) return from_polygon(shapes[0]);
  auto members = released(shapes, from_polygon);
  const Geometry all = own(GEOSGeom_createCollection_r(context(), GEOS_GEOMETRYCOLLECTION,
                                                       members.data(), members.size()));
  return own(GEOSUnaryUnion_r(context(), all.get()));
}

Polygons to_polygons(const Geometry& geometry) {
  Polygons polygons;
  for_each_member(geometry.get(), GEOS_POLYGON, [&](const GEOSGeometry* member) {
    Polygon polygon{ring_of(GEOSGetExteriorRing_r(context(), member))};
    for (int i = 0; i < GEOSGetNumInteriorRings_r(context(), member); ++i) {
      polygon.holes.push_back(ring_of(GEOSGetInteriorRingN_r(context(), member, i)));
    }
    polygons.push_back(oriented(std::move(polygon)));
  });
  return polygons;
}

std::vector<Polyline> to_lines(const Geometry& geometry) {
  std::vector<Polyline> lines;
  for_each_member(geometry.get(), GEOS_LINESTRING,
                  [&](const GEOSGeometry* member) { lines.push_back(points_of(member)); });
  return lines;
}

}  // namespace spokecity::geos
