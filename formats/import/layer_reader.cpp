#include "formats/import/layer_reader.h"

#include <ogr_api.h>

#include <unordered_set>

#include "formats/import/height_fields.h"
#include "formats/import/layer_plan.h"

namespace spokecity {
namespace {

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
    tags.set(strings[i], strings[i + 1]);
  }
}

FeatureTags tags_of_feature(OGRFeatureH feature, const LayerPlan& plan) {
  FeatureTags tags;
  for (int i = 0; i < static_cast<int>(plan.fields.size()); ++i) {
    if (OGR_F_IsFieldSetAndNotNull(feature, i) == 0) continue;
    if (plan.fields[i] == "all_tags" || plan.fields[i] == "other_tags") {
      unpack_tags(OGR_F_GetFieldAsString(feature, i), tags);
    } else {
      tags.set(plan.fields[i], OGR_F_GetFieldAsString(feature, i));
    }
  }
  translate_tags(plan.schema, plan.name, tags);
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
    OGREnvelope3D box;
    OGR_G_GetEnvelope3D(geometry, &box);
    feature.elevations.push_back({box.MinZ, box.MaxZ});
  } else {
    for (int i = 0; i < members; ++i) add_shapes(OGR_G_GetGeometryRef(geometry, i), feature);
  }
}

/// Keeps them, in metres, only where they could tell a building's height.
void settle_elevations(MapFeature& feature, const LayerPlan& plan, const MapDataOptions& options,
                       Warnings& warnings) {
  FeatureTags& tags = feature.tags;
  const ElevationRange range = elevation_range_of(feature);
  // KML draws a block as its roof.
  if (tags.is_any("extrude", {"1"}) && tags.is_any("altitudemode", {"relativetoground"}) &&
      !tags.has("height")) {
    tags.set("height", number_text(range.high));
  }
  if (!is_built(feature.kind) || feature.polygons.size() < 2 || !(range.high > range.low)) {
    feature.elevations = {};
  } else {
    scale_elevations(feature, z_unit_of(plan.crs, options, warnings));
  }
}

FeatureKind kind_in_layer(const MapFeature& feature, const LayerPlan& plan) {
  const FeatureTags& tags = feature.tags;
  const FeatureKind tagged = kind_from_tags(tags, shape_of_feature(feature));
  const bool has_height = tags.has("height") || tags.has("building:levels");
  if (plan.kind == FeatureKind::building) {
    // A land register's "landuse" column must not turn its buildings into lawns.
    const bool ground = tagged == FeatureKind::park || tagged == FeatureKind::water;
    const bool lawn = ground && !has_height && ground_texture_of(tags) != "yard";
    return tagged == FeatureKind::none || (ground && !lawn) ? plan.kind : tagged;
  }
  if (tagged == FeatureKind::building && !plan.has_buildings) return plan.kind;
  if (tagged != FeatureKind::none) return tagged;
  const bool solid =
      plan.has_buildings && has_height && !feature.polygons.empty() && !names_a_thing(tags);
  return solid ? FeatureKind::building : plan.kind;
}

void classify_feature(MapFeature& feature, const LayerPlan& plan) {
  feature.kind = kind_in_layer(feature, plan);
  // In a layer of buildings, a point or an open line can be nothing but one of these.
  const bool has_no_area = feature.kind == FeatureKind::building && feature.polygons.empty() &&
                           !feature.tags.has("building");
  if (const FeatureKind detail = detail_kind_from_tags(feature.tags, shape_of_feature(feature));
      detail != FeatureKind::none && (feature.kind == FeatureKind::none || has_no_area)) {
    feature.kind = detail;
  }
  if (feature.kind == FeatureKind::none && plan.has_buildings && plan.schema != MapSchema::osm &&
      !feature.polygons.empty() && !names_a_thing(feature.tags)) {
    feature.kind = FeatureKind::building;
    feature.fault = "its \"building\" field is empty, and it has no height";
  }
}

/// Null at the end. Some drivers report a damaged record and go on to the next.
GdalFeature next_whole_feature(OGRLayerH layer, bool strict, const std::string& name) {
  CPLErrorReset();
  GdalFeature next(OGR_L_GetNextFeature(layer));
  const bool has_shape = next && OGR_F_GetGeometryRef(next.get()) != nullptr;
  if ((strict || !has_shape) && CPLGetLastErrorType() >= CE_Failure) {
    fail_in_gdal(name + ": it is cut short or damaged; copy it again");
  }
  return next;
}

}  // namespace

void read_map_layers(MapFile& file, const MapDataOptions& options, FeatureCollector& collector,
                     ImportSummary& summary, Warnings& warnings) {
  const GdalDataset dataset = open_map_layers(file);
  const bool is_sequence = driver_name_of(dataset) == "GeoJSONSeq";
  std::unordered_set<std::string> modelled;
  for (const LayerPlan& plan : plan_layers(dataset, file.name, options, warnings)) {
    if (plan.has_buildings) {
      summary.layer = plan.name;
      summary.fields = plan.heights;
      if (plan.schema == MapSchema::geofabrik) summary.credit = osm_credit;
    }
    const GdalTransform transform = transform_between(plan.crs, crs_from_text("WGS84"));
    OGR_L_ResetReading(plan.layer);
    while (const GdalFeature next = next_whole_feature(plan.layer, is_sequence, file.name)) {
      MapFeature feature{.tags = tags_of_feature(next.get(), plan)};
      add_shapes(OGR_F_GetGeometryRef(next.get()), feature);
      const std::string id(feature.tags.text(bag_id_field));
      if (plan.is_register && modelled.contains(id)) continue;
      if (plan.has_buildings && !id.empty()) modelled.insert(id);
      apply_height_fields(plan.heights, feature);
      classify_feature(feature, plan);
      settle_elevations(feature, plan, options, warnings);
      collector.add(std::move(feature), transform);
    }
  }
}

}  // namespace spokecity
