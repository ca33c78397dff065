#include "formats/import/feature_reader.h"

#include <cpl_conv.h>
#include <cpl_vsi.h>
#include <fmt/format.h>
#include <ogr_api.h>

#include <algorithm>

#include "formats/files/file_io.h"
#include "formats/files/text_file.h"
#include "formats/import/layer_plan.h"
#include "formats/import/lengths.h"
#include "formats/import/pbf_blocks.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

constexpr std::size_t most_imported_features = 1'000'000;
constexpr std::size_t most_imported_points = 20'000'000;

/// A file in memory. GDAL's own settings take a closed `building:part` way for a line.
class OsmSettingsFile {
 public:
  OsmSettingsFile() {
    std::string text =
        "closed_ways_are_polygons=building,building:part,amenity,landuse,leisure,natural,place,"
        "waterway=riverbank,waterway=dock,man_made=pier\nattribute_name_laundering=no\n";
    for (const char* layer :
         {"points", "lines", "multipolygons", "multilinestrings", "other_relations"}) {
      text += fmt::format("[{}]\nosm_id=no\nall_tags=yes\n", layer);
    }
    VSILFILE* file = VSIFOpenL(name(), "wb");
    VSIFWriteL(text.data(), 1, text.size(), file);
    VSIFCloseL(file);
  }
  ~OsmSettingsFile() { VSIUnlink(name()); }
  OsmSettingsFile(const OsmSettingsFile&) = delete;
  OsmSettingsFile& operator=(const OsmSettingsFile&) = delete;

  const char* name() const { return name_.c_str(); }

 private:
  std::string name_ = fmt::format("/vsimem/spokecity_osm_{}.ini", fmt::ptr(this));
};

/// Printable, and on one line.
std::string printable_tag(std::string_view bytes) {
  std::string text = printable_text(bytes);
  std::ranges::replace_if(text, [](char letter) { return letter == '\t' || letter == '\n'; }, ' ');
  return text;
}

/// From `"key"=>"value","key"=>"value"`, where a backslash escapes the next letter.
void unpack_tags(std::string_view packed, FeatureTags& tags) {
  std::vector<std::string> strings;
  bool inside = false;
  for (std::size_t i = 0; i < packed.size(); ++i) {
    if (packed[i] == '"') {
      inside = !inside;
      if (inside) strings.emplace_back();
    } else if (inside) {
      if (packed[i] == '\\' && i + 1 < packed.size()) ++i;
      strings.back() += packed[i];
    }
  }
  for (std::size_t i = 0; i + 1 < strings.size(); i += 2) {
    tags.set(strings[i], printable_tag(strings[i + 1]));
  }
}

FeatureTags tags_of_feature(OGRFeatureH feature, const LayerPlan& plan) {
  FeatureTags tags;
  for (int i = 0; i < static_cast<int>(plan.fields.size()); ++i) {
    if (OGR_F_IsFieldSetAndNotNull(feature, i) == 0) continue;
    if (plan.fields[i] == "all_tags" || plan.fields[i] == "other_tags") {
      unpack_tags(OGR_F_GetFieldAsString(feature, i), tags);
    } else {
      tags.set(plan.fields[i], printable_tag(OGR_F_GetFieldAsString(feature, i)));
    }
  }
  tags.set("building:levels", tags.text(lower_case(plan.levels_field)));
  tags.set("height", tags.text(lower_case(plan.height_field)));
  for (const char* key : {"height", "min_height", "roof:height"}) {
    const auto metres = parse_length(tags.text(key), plan.height_unit);
    if (metres) tags.set(key, number_text(*metres));
  }
  return tags;
}

void add_shapes(OGRGeometryH geometry, MapFeature& feature) {
  if (geometry == nullptr || OGR_G_IsEmpty(geometry) != 0) return;
  const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_G_GetGeometryType(geometry));
  const int members = OGR_G_GetGeometryCount(geometry);
  if (OGR_GT_IsNonLinear(type) != 0) {
    add_shapes(GdalGeometry(OGR_G_GetLinearGeometry(geometry, 0, nullptr)).get(), feature);
  } else if (type == wkbPoint) {
    feature.points.push_back(points_of_geometry(geometry).at(0));
  } else if (type == wkbLineString) {
    feature.lines.push_back(points_of_geometry(geometry));
  } else if (type == wkbPolygon || type == wkbTriangle) {
    Polygon polygon{points_of_geometry(OGR_G_GetGeometryRef(geometry, 0))};
    for (int i = 1; i < members; ++i) {
      polygon.holes.push_back(points_of_geometry(OGR_G_GetGeometryRef(geometry, i)));
    }
    feature.polygons.push_back(std::move(polygon));
  } else {
    for (int i = 0; i < members; ++i) add_shapes(OGR_G_GetGeometryRef(geometry, i), feature);
  }
}

FeatureKind kind_of_feature(const MapFeature& feature, const LayerPlan& plan) {
  const FeatureKind tagged = kind_from_tags(feature);
  const bool has_height = feature.tags.has("height") || feature.tags.has("building:levels");
  if (plan.kind == FeatureKind::building) {
    // A land register's "landuse" column must not turn its buildings into lawns.
    const bool ground = tagged == FeatureKind::park || tagged == FeatureKind::water;
    const bool lawn = ground && !has_height && ground_texture_of(feature.tags) != "yard";
    return tagged == FeatureKind::none || (ground && !lawn) ? plan.kind : tagged;
  }
  if (tagged == FeatureKind::building && !plan.has_buildings) return plan.kind;
  if (tagged != FeatureKind::none) return tagged;
  const bool solid = plan.has_buildings && has_height && !feature.polygons.empty() &&
                     feature.tags.text("building").empty() && !feature.tags.has("barrier");
  return solid ? FeatureKind::building : plan.kind;
}

/// Gathers features in longitude and latitude, within the limits.
class FeatureCollector {
 public:
  FeatureCollector(std::string source, const MapDataOptions& options, ImportSummary& summary)
      : source_(std::move(source)), summary_(summary) {
    if (!options.origin) return;
    longitude_ = options.origin->longitude;
    if (!options.size) return;
    // Generous: the exact cut is made in the world frame.
    constexpr double metres_per_degree = 100'000;
    const Vec2 middle(options.origin->longitude, options.origin->latitude);
    Vec2 half = *options.size / 2 / metres_per_degree;
    half.x() /= std::cos(radians(std::min(std::abs(middle.y()) + half.y(), 89.99)));
    wanted_ = Box2(middle - half, middle + half);
  }

  void add(MapFeature feature, const GdalTransform& geographic_from_layer) {
    ImportTally& tally = *tally_of(feature.kind, summary_);
    ++tally.read;
    Box2 box;
    std::size_t count = 0;
    bool on_earth = true;
    for_each_point_list(feature, [&](std::vector<Vec2>& points) {
      if (!points.empty()) transform_points(geographic_from_layer, points);
      for (Vec2& point : points) {
        on_earth = on_earth && std::abs(point.y()) <= 90 && std::abs(point.x()) <= 360;
        if (!on_earth) return;
        if (!longitude_) longitude_ = point.x();
        point.x() -= 360 * std::round((point.x() - *longitude_) / 360);
        box.extend(point);
      }
      count += points.size();
    });
    if (!on_earth || count == 0) {
      ++tally.skipped[on_earth ? Message("no shape")
                               : "not on Earth in its coordinate system; see @source_crs"];
    } else if (wanted_ && !wanted_->intersects(box)) {
      ++tally.skipped["outside the city"];
    } else {
      points_ += count;
      features.push_back(std::move(feature));
    }
    if (features.size() > most_imported_features || points_ > most_imported_points) {
      throw InputError(
          "{}: it has more than {} features or {} points, which are the limits; take a "
          "part of it with @origin and @size",
          source_, most_imported_features, most_imported_points);
    }
  }

  std::vector<MapFeature> features;

 private:
  std::string source_;
  ImportSummary& summary_;
  std::optional<double> longitude_;
  std::optional<Box2> wanted_;
  std::size_t points_ = 0;
};

}  // namespace

std::vector<MapFeature> read_map_features(const std::filesystem::path& source,
                                          const MapDataOptions& options, ImportSummary& summary,
                                          Warnings& warnings) {
  const GdalScope gdal;
  require_whole_pbf(source);
  const std::string name = source.string();
  // The faster index wants sorted, positive ids, which files from editors do not have.
  const CPLConfigOptionSetter index("OSM_USE_CUSTOM_INDEXING",
                                    ending_of(source) == ".pbf" ? "YES" : "NO", false);
  const OsmSettingsFile settings_file;
  const CPLConfigOptionSetter settings("OSM_CONFIG_FILE", settings_file.name(), false);
  const GdalDataset dataset = open_vector(source);
  const std::vector<LayerPlan> plans = plan_layers(dataset, name, options, warnings);
  std::vector<GdalTransform> transforms;
  for (const LayerPlan& plan : plans) {
    transforms.push_back(transform_between(plan.crs, crs_from_text("WGS84")));
    if (!plan.has_buildings) continue;
    summary.layer = plan.name;
    summary.height_field = plan.height_field;
    summary.levels_field = plan.levels_field;
  }
  if (driver_name_of(dataset) == "OSM") {
    summary.credit = "© OpenStreetMap contributors, ODbL";
  }

  FeatureCollector collector(name, options, summary);
  while (true) {
    CPLErrorReset();
    OGRLayerH layer = nullptr;
    const GdalFeature next(
        GDALDatasetGetNextFeature(dataset.get(), &layer, nullptr, nullptr, nullptr));
    OGRGeometryH geometry = next ? OGR_F_GetGeometryRef(next.get()) : nullptr;
    if (geometry == nullptr && CPLGetLastErrorType() >= CE_Failure) {
      fail_in_gdal(name + ": it is cut short or damaged; copy it again");
    }
    if (!next) return std::move(collector.features);
    const auto plan = std::ranges::find(plans, layer, &LayerPlan::layer);
    if (plan == plans.end()) continue;
    MapFeature feature{.tags = tags_of_feature(next.get(), *plan)};
    add_shapes(geometry, feature);
    feature.kind = kind_of_feature(feature, *plan);
    // In a layer of buildings, a point or an open line can be nothing but one of these.
    const bool has_no_area = feature.kind == FeatureKind::building && feature.polygons.empty() &&
                             !feature.tags.has("building");
    if (const FeatureKind detail = detail_kind_from_tags(feature);
        detail != FeatureKind::none && (feature.kind == FeatureKind::none || has_no_area)) {
      feature.kind = detail;
    }
    if (feature.kind == FeatureKind::none) continue;
    collector.add(std::move(feature), transforms[plan - plans.begin()]);
  }
}

}  // namespace spokecity
