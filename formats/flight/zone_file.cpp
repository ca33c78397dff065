#include "formats/flight/zone_file.h"

#include <fmt/format.h>
#include <ogr_api.h>

#include <algorithm>

#include "formats/gdal/gdal_access.h"
#include "formats/gdal/world_frame.h"
#include "world/base/input_error.h"
#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

constexpr std::size_t most_zone_points = 2'000'000;

class ZoneReader {
 public:
  ZoneReader(const std::filesystem::path& file, const LatLon& origin, const Box2& area)
      : file_(file.string()),
        frame_(crs_from_text(WorldFrame(origin).wkt())),
        surroundings_(grown(area, area.sizes().maxCoeff() + 20'000)) {}

  void read(OGRLayerH layer, bool in_world_frame) {
    const GdalCrs crs = crs_copy(OGR_L_GetSpatialRef(layer));
    if (!crs && !in_world_frame) {
      throw InputError(
          "{}: layer \"{}\" has no coordinate reference system; give it one, as with ogr2ogr "
          "-a_srs",
          file_, OGR_L_GetName(layer));
    }
    to_frame_ = crs ? transform_between(crs, frame_) : nullptr;
    in_degrees_ = crs && OSRIsGeographic(crs.get()) != 0;
    Ring corners = corners_of(surroundings_);
    if (crs) transform_points(transform_between(frame_, crs), corners);
    wanted_ = bounds_of(corners);
    const bool wraps = in_degrees_ && wanted_.sizes().x() > 180;
    if (wraps || std::ranges::any_of(corners, &Vec2::hasNaN))
      wanted_ = grown(Box2(Vec2(0, 0)), 1e30);

    for (std::size_t number = 1;; ++number) {
      const GdalFeature feature(OGR_L_GetNextFeature(layer));
      if (!feature) break;
      place_ = fmt::format("{}: feature {} of layer \"{}\"", file_, number, OGR_L_GetName(layer));
      const int name = OGR_F_GetFieldIndex(feature.get(), "name");
      name_ = name < 0 ? "" : OGR_F_GetFieldAsString(feature.get(), name);
      OGRGeometryH shape = OGR_F_GetGeometryRef(feature.get());
      if (shape == nullptr || OGR_G_IsEmpty(shape) != 0) {
        throw InputError("{} has no shape that can be read; give it a polygon or remove it",
                         place_);
      }
      add(GdalGeometry(OGR_G_GetLinearGeometry(shape, 0.5, nullptr)).get());
    }
  }

  NoFlyZones finish() {
    if (place_.empty()) throw InputError("{} holds no zones; give a file of polygons", file_);
    return std::move(zones_);
  }

 private:
  /// Longitudes may run on past 180 degrees, east or west.
  bool is_wanted(const Box2& box) const {
    const Vec2 turn(in_degrees_ ? 360 : 0, 0);
    return wanted_.intersects(box) || wanted_.intersects(box.translated(turn)) ||
           wanted_.intersects(box.translated(-turn));
  }

  void add(OGRGeometryH shape) {
    const OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(shape));
    if (type == wkbMultiPolygon || type == wkbGeometryCollection) {
      for (int i = 0; i < OGR_G_GetGeometryCount(shape); ++i) add(OGR_G_GetGeometryRef(shape, i));
      return;
    }
    if (type != wkbPolygon) {
      throw InputError("{} is a {}; a no-fly zone is a polygon, so buffer it or remove it", place_,
                       lower_case(OGRGeometryTypeToName(type)));
    }
    OGREnvelope box;
    OGR_G_GetEnvelope(shape, &box);
    if (in_degrees_ && std::max(-box.MinY, box.MaxY) > 90) {
      throw InputError(
          "{} has a latitude past 90; give longitude then latitude, or for metres in the world "
          "frame use a CSV with a WKT column",
          place_);
    }
    if (!is_wanted(Box2(Vec2(box.MinX, box.MinY), Vec2(box.MaxX, box.MaxY)))) return;
    // An edge that is straight in degrees is not in metres. Pieces of 200 m stray by a millimetre.
    if (in_degrees_) OGR_G_Segmentize(shape, 0.002);
    Polygon polygon;
    for (int i = 0; i < OGR_G_GetGeometryCount(shape); ++i) {
      (i == 0 ? polygon.outer : polygon.holes.emplace_back()) =
          ring_of(OGR_G_GetGeometryRef(shape, i));
    }
    const Polygons pieces = polygon_fault(polygon) ? repaired(polygon) : Polygons{polygon};
    if (pieces.empty()) throw InputError("{} has no area; mend it or remove it", place_);
    for (const Polygon& piece : pieces) zones_.push_back({name_, piece});
  }

  Ring ring_of(OGRGeometryH line) {
    Ring ring = points_of_geometry(line);
    points_ += ring.size();
    if (points_ > most_zone_points) {
      throw InputError("{}: the zones have over {} points; simplify them", file_, most_zone_points);
    }
    if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
    if (ring.size() < 3) throw InputError("{} has no area; mend it or remove it", place_);
    if (to_frame_) transform_points(to_frame_, ring);
    if (!std::ranges::all_of(ring, [](const Vec2& point) { return point.norm() < 5e6; })) {
      throw InputError("{} reaches over 5,000 km away; clip it to the surroundings", place_);
    }
    return ring;
  }

  std::string file_;
  GdalCrs frame_;
  Box2 surroundings_;
  NoFlyZones zones_;
  std::size_t points_ = 0;

  // Of the layer and the feature being read.
  GdalTransform to_frame_;
  bool in_degrees_ = false;
  Box2 wanted_;
  std::string place_;
  std::string name_;
};

}  // namespace

NoFlyZones read_no_fly_zones(const std::filesystem::path& file, const LatLon& origin,
                             const Box2& area) {
  const GdalScope gdal;
  const GdalDataset dataset = open_vector(file);
  ZoneReader reader(file, origin, area);
  for (int i = 0; i < GDALDatasetGetLayerCount(dataset.get()); ++i) {
    CPLErrorReset();
    reader.read(GDALDatasetGetLayer(dataset.get(), i), driver_name_of(dataset) == "CSV");
    // A file that breaks off would otherwise lose its last zones unseen.
    if (CPLGetLastErrorType() >= CE_Failure)
      fail_in_gdal(file.string() + ": cannot read all of it");
  }
  return reader.finish();
}

}  // namespace spokecity
