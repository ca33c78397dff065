#include "world/geometry/polygon_ops.h"

#include <algorithm>

#include "world/geometry/geos_geometry.h"

namespace spokecity {
namespace {

using geos::context;
using geos::own;

Polygons buffer_geometry(const geos::Geometry& geometry, double distance, Corners corners) {
  constexpr int segments_per_quarter_turn = 4;
  constexpr double mitre_limit = 4;
  const bool round = corners == Corners::round;
  return geos::to_polygons(
      own(GEOSBufferWithStyle_r(context(), geometry.get(), distance, segments_per_quarter_turn,
                                round ? GEOSBUF_CAP_ROUND : GEOSBUF_CAP_FLAT,
                                round ? GEOSBUF_JOIN_ROUND : GEOSBUF_JOIN_MITRE, mitre_limit)));
}

template <typename Overlay>
geos::Geometry overlaid(Overlay overlay, const geos::Geometry& a, const Polygons& b) {
  return own(overlay(context(), a.get(), geos::from_polygons(b).get()));
}

}  // namespace

Polygons buffered(const Polygons& shapes, double distance, Corners corners) {
  return buffer_geometry(geos::from_polygons(shapes), distance, corners);
}

Polygons buffered_line(const Polyline& line, double distance, Corners corners) {
  return buffer_geometry(geos::from_line(line), distance, corners);
}

Polygons union_of(const Polygons& shapes) {
  return geos::to_polygons(geos::from_polygons(shapes));
}

Polygons intersection_of(const Polygons& a, const Polygons& b) {
  return geos::to_polygons(overlaid(GEOSIntersection_r, geos::from_polygons(a), b));
}

Polygons difference_of(const Polygons& a, const Polygons& b) {
  return geos::to_polygons(overlaid(GEOSDifference_r, geos::from_polygons(a), b));
}

std::vector<Polyline> line_inside(const Polyline& line, const Polygons& shapes) {
  const geos::Geometry inside = overlaid(GEOSIntersection_r, geos::from_line(line), shapes);
  return geos::to_lines(own(GEOSLineMergeDirected_r(context(), inside.get())));
}

Polygons faces_between(const std::vector<Polyline>& lines, double grid) {
  const geos::Geometry noded =
      own(GEOSUnaryUnionPrec_r(context(), geos::from_lines(lines).get(), grid));
  const GEOSGeometry* input = noded.get();
  return geos::to_polygons(own(GEOSPolygonize_r(context(), &input, 1)));
}

std::optional<std::string> polygon_fault(const Polygon& polygon) {
  const auto too_short = [](const Ring& ring) { return ring.size() < 3; };
  if (too_short(polygon.outer) || std::ranges::any_of(polygon.holes, too_short)) {
    return "Fewer than three points";
  }
  const geos::Geometry geometry = geos::from_polygon(polygon);
  if (GEOSisValid_r(context(), geometry.get()) == 1) return std::nullopt;
  char* reason = GEOSisValidReason_r(context(), geometry.get());
  std::string fault = reason != nullptr ? reason : "Not a polygon";
  GEOSFree_r(context(), reason);
  return fault;
}

Polygons repaired(const Polygon& polygon) {
  if (polygon.outer.size() < 3) return {};
  Polygon whole = polygon;
  std::erase_if(whole.holes, [](const Ring& hole) { return hole.size() < 3; });
  return geos::to_polygons(own(GEOSMakeValid_r(context(), geos::from_polygon(whole).get())));
}

Polygon simplified(const Polygon& polygon, double tolerance) {
  const Polygons simpler = geos::to_polygons(
      own(GEOSTopologyPreserveSimplify_r(context(), geos::from_polygon(polygon).get(), tolerance)));
  return simpler.size() == 1 ? simpler[0] : oriented(polygon);
}

Polyline simplified_line(const Polyline& line, double tolerance) {
  const auto simpler =
      geos::to_lines(own(GEOSSimplify_r(context(), geos::from_line(line).get(), tolerance)));
  return simpler.size() == 1 ? simpler[0] : line;
}

Ring convex_hull_of(const std::vector<Vec2>& points) {
  if (points.size() < 3) return {};
  const Polygons hull =
      geos::to_polygons(own(GEOSConvexHull_r(context(), geos::from_line(points).get())));
  return hull.empty() ? Ring() : hull[0].outer;
}

Vec2 point_inside(const Polygon& polygon) {
  if (polygon.holes.empty() && is_convex(polygon.outer)) return centroid_of(polygon.outer);
  const geos::Geometry point =
      own(GEOSPointOnSurface_r(context(), geos::from_polygon(polygon).get()));
  Vec2 inside = polygon.outer[0];
  GEOSGeomGetX_r(context(), point.get(), &inside.x());
  GEOSGeomGetY_r(context(), point.get(), &inside.y());
  return inside;
}

}  // namespace spokecity
