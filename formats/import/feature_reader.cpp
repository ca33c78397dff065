#include "formats/import/feature_reader.h"

#include <fmt/format.h>

#include "formats/files/text_file.h"
#include "formats/import/city_model.h"
#include "formats/import/height_fields.h"
#include "formats/import/layer_reader.h"
#include "formats/import/osm_features.h"

namespace spokecity {
namespace {

/// For a format that names its attributes itself, and has them in metres.
HeightFields fixed_height_fields(const char* height, const char* levels,
                                 const MapDataOptions& options) {
  return {.height = options.height_field.empty() ? height : lower_case(options.height_field),
          .ground = lower_case(options.ground_field),
          .levels = options.levels_field.empty() ? levels : lower_case(options.levels_field),
          .unit = options.height_unit.value_or(1),
          .unit_is_known = true,
          .is_chosen = !options.height_field.empty()};
}

/// These formats have no layers, but their buildings have a name in the summary.
void require_only_layer(const MapFile& file, const MapDataOptions& options, const char* layer) {
  if (options.layer.empty() || lower_case(trimmed(options.layer)) == lower_case(layer)) return;
  throw InputError("{}: it has no layer \"{}\"; leave @layer out", file.name, options.layer);
}

void read_osm_file(const MapFile& file, const MapDataOptions& options, FeatureCollector& collector,
                   ImportSummary& summary) {
  require_only_layer(file, options, "multipolygons");
  summary.layer = "multipolygons";
  summary.fields = fixed_height_fields("height", "building:levels", options);
  summary.credit = osm_credit;
  auto* parser = file.format == MapFormat::osm_xml ? parse_osm_xml : parse_osm_json;
  if (file.format == MapFormat::osm_pbf) parser = parse_osm_pbf;
  const GdalTransform transform =
      options.crs.empty() ? GdalTransform()
                          : transform_between(crs_from_text(options.crs), crs_from_text("WGS84"));
  read_osm_features(
      [&](const OsmHandlers& handlers) { parser(*open_map_bytes(file), file.name, handlers); },
      file.name, transform ? std::nullopt : collector.window(),
      [&](MapFeature feature) {
        apply_height_fields(summary.fields, feature);
        collector.add(std::move(feature), transform);
      });
}

/// How a city model's coordinates become longitude, latitude and metres.
struct ModelFrame {
  GdalTransform transform;
  bool is_north_first = false;
  double z_unit = 1;
};

/// In metres, if the name ends in a vertical system, as "EPSG:2263+5703" and its URN do.
std::optional<double> stated_vertical_unit(std::string_view stated) {
  const auto code = parse_whole_number(stated.substr(stated.find_last_of(":/#+") + 1));
  if (!code) return std::nullopt;
  const GdalCrs crs(OSRNewSpatialReference(nullptr));
  if (OSRImportFromEPSG(crs.get(), static_cast<int>(*code)) != OGRERR_NONE ||
      OSRIsVertical(crs.get()) == 0) {
    return std::nullopt;
  }
  return OSRGetTargetLinearUnits(crs.get(), "VERT_CS", nullptr);
}

/// Files differ in the order of their axes, so the one that puts `sample` where the CRS is meant
/// for wins. Where that does not tell, a URN or a URL in CityGML means the CRS's own order.
ModelFrame model_frame_for(const std::string& stated, const Vec2& sample, const MapFile& file,
                           const MapDataOptions& options, Warnings& warnings) {
  const std::string name = options.crs.empty() ? epsg_name_of(stated) : options.crs;
  if (name.empty()) {
    throw InputError("{}: {}; give one as in @source_crs EPSG:25832", file.name,
                     stated.empty() ? Message("it has no coordinate reference system")
                                    : Message("its coordinate reference system \"{}\" is not known",
                                              text_excerpt(stated)));
  }
  const GdalCrs crs = crs_from_text(name);
  const auto vertical =
      options.crs.empty() && !options.height_unit ? stated_vertical_unit(stated) : std::nullopt;
  ModelFrame frame{.z_unit = vertical ? *vertical : z_unit_of(crs, options, warnings)};
  OSRDemoteTo2D(crs.get(), nullptr);
  frame.transform = transform_between(crs, crs_from_text("WGS84"));
  Box2 area(Vec2(-180, -90), Vec2(180, 90));
  OSRGetAreaOfUse(crs.get(), &area.min().x(), &area.min().y(), &area.max().x(), &area.max().y(),
                  nullptr);
  const auto fits = [&](const Vec2& point) {
    return grown(area, 1).contains(transform_point(frame.transform, point));
  };
  const bool by_authority =
      file.format == MapFormat::city_gml && !stated.empty() &&
      !lower_case(stated).starts_with("epsg:") &&
      (OSREPSGTreatsAsLatLong(crs.get()) != 0 || OSREPSGTreatsAsNorthingEasting(crs.get()) != 0);
  const bool swapped_fits = fits(sample.reverse());
  frame.is_north_first = fits(sample) == swapped_fits ? by_authority : swapped_fits;
  return frame;
}

void read_city_model(const MapFile& file, const MapDataOptions& options,
                     FeatureCollector& collector, ImportSummary& summary, UnusedObjects& unused,
                     Warnings& warnings) {
  require_only_layer(file, options, "Building");
  summary.layer = "Building";
  summary.fields = fixed_height_fields("measuredHeight", "storeysAboveGround", options);
  std::map<std::string, ModelFrame> frames;
  const auto take = [&](MapFeature feature, const std::string& crs) {
    if (feature.polygons.empty()) return collector.add(std::move(feature));
    if (!frames.contains(crs)) {
      frames[crs] = model_frame_for(crs, feature.polygons[0].outer[0], file, options, warnings);
    }
    const ModelFrame& frame = frames[crs];
    for_each_point_list(feature, [&](std::vector<Vec2>& points) {
      if (!frame.is_north_first) return;
      for (Vec2& point : points) point.reverseInPlace();
    });
    scale_elevations(feature, frame.z_unit);
    summary.fields.unit = frame.z_unit;
    apply_height_fields(summary.fields, feature);
    collector.add(std::move(feature), frame.transform);
  };
  auto* parser = file.format == MapFormat::city_gml ? parse_city_gml : parse_city_json;
  for (const auto& [type, count] : parser(*open_map_bytes(file), file.name, take)) {
    unused[type] += count;
  }
}

}  // namespace

std::vector<MapFeature> read_map_features(const std::filesystem::path& source,
                                          const MapDataOptions& options, ImportSummary& summary,
                                          Warnings& warnings) {
  const GdalScope gdal;
  FeatureCollector collector(source.string(), options, summary);
  UnusedObjects unused;
  for (MapFile& file : find_map_files(source)) {
    if (file.format == MapFormat::layers) {
      read_map_layers(file, options, collector, summary, warnings);
    } else if (file.format == MapFormat::city_gml || file.format == MapFormat::city_json) {
      read_city_model(file, options, collector, summary, unused, warnings);
    } else {
      read_osm_file(file, options, collector, summary);
    }
  }
  std::vector<std::string> kinds;
  kinds.reserve(unused.size());
  for (const auto& [type, count] : unused) kinds.push_back(fmt::format("{}: {}", type, count));
  if (!kinds.empty()) {
    warnings.push_back(fmt::format("{}: objects other than buildings are not read ({})",
                                   source.string(), fmt::join(kinds, "; ")));
  }
  if (collector.raised_sites > 0) {
    warnings.push_back(
        fmt::format("areas with a height or levels but no building tag are not obstacles: {}",
                    collector.raised_sites));
  }
  return std::move(collector.features);
}

}  // namespace spokecity
