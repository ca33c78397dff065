#include "formats/flight/zone_file.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <ogr_api.h>

#include <algorithm>
#include <fstream>
#include <set>
#include <span>

#include "formats/files/file_io.h"
#include "formats/flight/zone_table.h"
#include "formats/gdal/gdal_access.h"
#include "formats/gdal/side_files.h"
#include "formats/gdal/world_frame.h"
#include "world/base/input_error.h"
#include "world/base/text_values.h"
#include "world/geometry/polygon_ops.h"
#include "world/path_limits.h"

namespace spokecity {
namespace {

constexpr std::size_t most_zone_points = 2'000'000;

/// A feature that is under this many metres long, or a tenth as wide on average, is a mistake.
constexpr double smallest_zone = 0.1;

class ZoneReader {
 public:
  ZoneReader(const std::filesystem::path& file, const LatLon& origin, const Box2& area)
      : file_(file.string()),
        origin_(origin),
        frame_(crs_from_text(WorldFrame(origin).wkt())),
        surroundings_(grown(area, area.sizes().maxCoeff() + 20'000)) {}

  void read_table(const std::filesystem::path& table) {
    begin_layer(crs_in_prj_beside(table));
    read_zone_table(table,
                    [this](OGRGeometryH shape, const std::string& name, const std::string& place) {
                      name_ = name;
                      place_ = place;
                      add_feature(shape);
                    });
  }

  void read_layer(OGRLayerH layer) {
    const GdalCrs crs = crs_copy(OGR_L_GetSpatialRef(layer));
    if (!crs) {
      throw InputError(
          "{}: layer \"{}\" has no coordinate reference system; give it one, as with ogr2ogr "
          "-a_srs",
          file_, OGR_L_GetName(layer));
    }
    begin_layer(crs);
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
      add_feature(shape);
    }
  }

  NoFlyZones finish() {
    if (place_.empty()) throw InputError("{} holds no zones; give a file of polygons", file_);
    if (zones_.empty() && !swapped_place_.empty()) {
      throw InputError(
          "{} is far away, but would be here with its coordinates swapped; give longitude then "
          "latitude",
          swapped_place_);
    }
    return std::move(zones_);
  }

 private:
  /// A null CRS is the world frame.
  void begin_layer(const GdalCrs& crs) {
    to_frame_ = crs ? transform_between(crs, frame_) : nullptr;
    in_degrees_ = crs && OSRIsGeographic(crs.get()) != 0;
    Ring corners = corners_of(surroundings_);
    if (crs) transform_points(transform_between(frame_, crs), corners);
    wanted_ = bounds_of(corners);
    const bool wraps = in_degrees_ && wanted_.sizes().x() > 180;
    if (wraps || std::ranges::any_of(corners, &Vec2::hasNaN))
      wanted_ = grown(Box2(Vec2(0, 0)), 1e30);
  }

  void add_feature(OGRGeometryH shape) {
    const GdalGeometry linear(OGR_G_GetLinearGeometry(shape, 0.5, nullptr));
    if (!linear) throw InputError("{} has no area; mend it or remove it", place_);
    if (!to_frame_) require_metres(envelope_of(linear.get()));
    const std::size_t first = zones_.size();
    add(linear.get());
    if (zones_.size() > first) require_room_in(std::span(zones_).subspan(first));
  }

  static Box2 envelope_of(OGRGeometryH shape) {
    OGREnvelope box;
    OGR_G_GetEnvelope(shape, &box);
    return {Vec2(box.MinX, box.MinY), Vec2(box.MaxX, box.MaxY)};
  }

  /// Of a feature in a table that has no CRS.
  void require_metres(const Box2& box) const {
    constexpr std::string_view remedy =
        "a CSV is in metres in the world frame, so put a .prj file with its CRS beside it, or "
        "convert it with ogr2ogr -a_srs";
    const Vec2 middle = box.center();
    const double size = box.sizes().maxCoeff();
    const Vec2 here(origin_.longitude, origin_.latitude);
    const bool round_here =
        origin_ != LatLon{} && size < 3 &&
        std::min(box.exteriorDistance(here), box.exteriorDistance(Vec2(here.reverse()))) < 0.5;
    const bool tiny = size > 0 && size < smallest_zone && middle.cwiseAbs().maxCoeff() <= 360;
    if (round_here || tiny) {
      throw InputError("{} is {:.2g} m across, and its numbers look like degrees; {}", place_, size,
                       remedy);
    }
    if (!(box.exteriorDistance(Vec2(0, 0)) <= farthest_path_coordinate / 4) && !is_wanted(box)) {
      throw InputError("{} lies at {:.0f},{:.0f}, which looks like a map's coordinates; {}", place_,
                       middle.x(), middle.y(), remedy);
    }
  }

  /// Official outlines hold slivers, so a feature's pieces are judged together.
  void require_room_in(std::span<const NoFlyZone> pieces) const {
    Box2 box;
    double area = 0;
    double perimeter = 0;
    for (const NoFlyZone& piece : pieces) {
      box.extend(bounds_of(piece.outline));
      area += area_of(piece.outline);
      for_each_edge(piece.outline,
                    [&](const Vec2& a, const Vec2& b) { perimeter += (b - a).norm(); });
    }
    const double width = 2 * area / perimeter;
    const bool small = box.sizes().maxCoeff() < smallest_zone;
    if (!small && width >= smallest_zone / 10) return;
    throw InputError("{} is only {:.2g} m wide; check its coordinates and its CRS, or remove it",
                     place_, small ? box.sizes().maxCoeff() : width);
  }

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
    const Box2 box = envelope_of(shape);
    if (in_degrees_ && std::max(-box.min().y(), box.max().y()) > 90) {
      throw InputError(
          "{} has a latitude past 90; give longitude then latitude, or for metres in the world "
          "frame use a CSV with a WKT column",
          place_);
    }
    if (!is_wanted(box)) {
      const Box2 swapped(Vec2(box.min().reverse()), Vec2(box.max().reverse()));
      if (in_degrees_ && swapped_place_.empty() && is_wanted(swapped)) swapped_place_ = place_;
      return;
    }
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
  LatLon origin_;
  GdalCrs frame_;
  Box2 surroundings_;
  NoFlyZones zones_;
  std::size_t points_ = 0;
  std::string swapped_place_;  ///< The first feature that is near only if north comes first.

  // Of the layer and the feature being read.
  GdalTransform to_frame_;
  bool in_degrees_ = false;
  Box2 wanted_;
  std::string place_;
  std::string name_;
};

bool is_zone_table(const std::filesystem::path& file) {
  constexpr Names<4> endings{".csv", ".tsv", ".psv", ".txt"};
  return find_name(ending_of(file), endings).has_value();
}

/// For a dataset that GDAL takes for CSV, whose reader of that loses rows without a word.
std::set<std::filesystem::path> zone_tables_in(const std::filesystem::path& folder) {
  std::set<std::filesystem::path> tables;
  std::error_code not_a_folder;
  for (const auto& entry : std::filesystem::directory_iterator(folder, not_a_folder)) {
    if (ending_of(entry.path()) == ".csv") tables.insert(entry.path());
  }
  if (!tables.empty()) return tables;
  throw InputError("{}: unpack it, and give the CSV file itself", folder.string());
}

/// GDAL reads one format of a folder, and passes over the rest.
void require_one_zone_format(const std::filesystem::path& folder, bool is_csv) {
  constexpr Names<9> endings{".geojson", ".geojsonl", ".json", ".kml", ".kmz",
                             ".gpkg",    ".gml",      ".csv",  ".tsv"};
  std::error_code not_a_folder;
  for (const auto& entry : std::filesystem::directory_iterator(folder, not_a_folder)) {
    const std::string ending = ending_of(entry.path());
    if (!find_name(ending, endings) || (is_csv && ending == ".csv")) continue;
    throw InputError("{}: it holds several formats, and {} would not be read; give each file",
                     folder.string(), entry.path().filename().string());
  }
}

/// Whether it is positions within that many lists.
bool is_nested_positions(const nlohmann::json& list, int depth) {
  if (!list.is_array() || (depth == 0 && list.size() < 2)) return false;
  return std::ranges::all_of(list, [&](const nlohmann::json& item) {
    return depth == 0 ? item.is_number() : is_nested_positions(item, depth - 1);
  });
}

/// GDAL leaves out a malformed member of a GeoJSON multipolygon or collection without a word.
void require_whole_geojson_polygons(const std::filesystem::path& file, bool is_sequence) {
  using Value = nlohmann::json;
  std::size_t number = 0;
  const auto check = [&](int, Value::parse_event_t event, Value& value) {
    if (event != Value::parse_event_t::object_end || !value.contains("coordinates")) return true;
    const Value& type = value["type"];
    const std::string name = type.is_string() ? lower_case(type.get<std::string>()) : "";
    if (name != "polygon" && name != "multipolygon") return true;
    ++number;
    if (is_nested_positions(value["coordinates"], name == "polygon" ? 2 : 3)) return false;
    throw InputError("{}: shape {} is not a whole {}; check its brackets and its numbers",
                     file.string(), number, name);
  };
  std::ifstream in(file, std::ios::binary);
  for (std::string text; std::getline(in, text, is_sequence ? '\n' : '\0');) {
    std::erase(text, '\x1E');
    [[maybe_unused]] const Value rest = Value::parse(text, check, false, true);
  }
}

}  // namespace

NoFlyZones read_no_fly_zones(const std::filesystem::path& file, const LatLon& origin,
                             const Box2& area) {
  const GdalScope gdal;
  ZoneReader reader(file, origin, area);
  if (is_zone_table(file)) {
    reader.read_table(file);
    return reader.finish();
  }
  const GdalDataset dataset = open_vector(file);
  const std::string_view driver = driver_name_of(dataset);
  require_one_zone_format(file, driver == "CSV");
  if (driver == "CSV") {
    for (const std::filesystem::path& table : zone_tables_in(file)) reader.read_table(table);
    return reader.finish();
  }
  for (int i = 0; i < GDALDatasetGetLayerCount(dataset.get()); ++i) {
    CPLErrorReset();
    OGRLayerH layer = GDALDatasetGetLayer(dataset.get(), i);
    // QGIS keeps a GeoPackage's colours in this table.
    if (OGR_L_GetGeomType(layer) == wkbNone &&
        std::string_view(OGR_L_GetName(layer)) == "layer_styles") {
      continue;
    }
    reader.read_layer(layer);
    // A file that breaks off would otherwise lose its last zones unseen.
    if (CPLGetLastErrorType() >= CE_Failure)
      fail_in_gdal(file.string() + ": cannot read all of it");
  }
  if (driver.starts_with("GeoJSON")) require_whole_geojson_polygons(file, driver != "GeoJSON");
  return reader.finish();
}

}  // namespace spokecity
