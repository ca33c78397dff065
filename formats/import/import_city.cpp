#include "formats/import/import_city.h"

#include <fmt/format.h>

#include "formats/gdal/gdal_access.h"
#include "formats/gdal/world_frame.h"
#include "formats/import/feature_reader.h"
#include "formats/import/map_heights.h"
#include "formats/import/map_objects.h"
#include "formats/import/polygon_repair.h"
#include "formats/text/units.h"
#include "world/base/input_error.h"
#include "world/city_limits.h"

namespace spokecity {
namespace {

/// Of the buildings and their parts.
Box2 built_bounds(const std::vector<MapFeature>& features) {
  Box2 box;
  for (const MapFeature& feature : features) {
    if (!is_built(feature.kind)) continue;
    for_each_point_list(feature, [&](const Polyline& points) { box.extend(bounds_of(points)); });
  }
  return box;
}

[[noreturn]] void refuse_empty_import(const std::filesystem::path& source,
                                      const MapDataOptions& options, const ImportSummary& summary) {
  if (summary.buildings.skipped.empty()) {
    if (summary.credit == osm_credit || summary.layer == "Building") {
      throw InputError("{}: there are no buildings in it; give another file", source.string());
    }
    throw InputError("{}: there are no buildings in the layer \"{}\"; give another file or @layer",
                     source.string(), summary.layer);
  }
  Message reasons;
  for (const auto& [reason, count] : summary.buildings.skipped) {
    reasons = Message("{}{}{}: {}", reasons, reasons.empty() ? "" : "; ", count, reason);
  }
  throw InputError("{}: none of the buildings in the layer \"{}\" can be used ({}); {}",
                   source.string(), summary.layer, reasons,
                   options.size ? Message("check @origin, latitude first, and @size")
                                : "give footprints as polygons, or another @layer");
}

/// `built` is in degrees. Throws if it is too wide for a city, or too far from a given origin.
LatLon origin_for_import(const Box2& built, const std::filesystem::path& source,
                         const MapDataOptions& options) {
  const LatLon middle =
      to_microdegrees({built.center().y(), std::remainder(built.center().x(), 360)});
  if (options.size) return options.origin.value_or(middle);
  const Vec2 metres = longest_degree * Vec2(std::cos(radians(middle.latitude)), 1);
  if (const double span = built.sizes().cwiseProduct(metres).maxCoeff();
      span > 0.95 * widest_city) {
    throw InputError(
        "{}: its buildings span {:.0f} km, from {:.4f},{:.4f} to {:.4f},{:.4f}, and the "
        "limit is {:.0f} km; take a part with @origin and @size",
        source.string(), span / 1000, built.min().y(), built.min().x(), built.max().y(),
        built.max().x(), 0.95 * widest_city / 1000);
  }
  if (!options.origin) return middle;
  const Vec2 away = Vec2(options.origin->longitude, options.origin->latitude) - built.center();
  if (away.cwiseProduct(metres).norm() > widest_city / 2) {
    throw InputError(
        "{}: @origin {},{} is over {} km from its buildings, which lie round {},{}; "
        "give latitude first, or leave it out",
        source.string(), options.origin->latitude, options.origin->longitude, widest_city / 2000,
        middle.latitude, middle.longitude);
  }
  return *options.origin;
}

void project_features(std::vector<MapFeature>& features, const LatLon& origin,
                      ImportSummary& summary) {
  const GdalScope gdal;
  const GdalTransform frame_from_geographic =
      transform_between(crs_from_text("WGS84"), crs_from_text(WorldFrame(origin).wkt()));
  for (MapFeature& feature : features) {
    bool placed = true;
    for_each_point_list(feature, [&](std::vector<Vec2>& points) {
      if (!points.empty()) transform_points(frame_from_geographic, points);
      placed =
          placed && std::ranges::none_of(points, [](const Vec2& each) { return each.hasNaN(); });
    });
    if (placed) continue;
    ++tally_of(feature.kind, summary)->skipped["outside the city"];
    feature.kind = FeatureKind::none;
  }
}

void survey_roofs(std::vector<MapFeature>& features, const City& city,
                  const MapDataOptions& options, const RoofSurvey& survey) {
  std::vector<MapFeature*> wanting;
  std::vector<Polygons> footprints;
  for (MapFeature& feature : features) {
    if (!is_built(feature.kind) || has_usable_height(feature.tags, options)) continue;
    Polygons outlines = sound_polygons(areas_of_feature(feature)).polygons;
    std::erase_if(outlines,
                  [&](const Polygon& each) { return !city.bounds().contains(bounds_of(each)); });
    wanting.push_back(&feature);
    footprints.push_back(std::move(outlines));
  }
  const auto heights = survey(city, footprints);
  for (std::size_t i = 0; i < wanting.size(); ++i) wanting[i]->surface_height = heights.at(i);
}

void note_obstacles_left_out(const std::vector<MapFeature>& features, const Box2& bounds,
                             std::size_t bridges, Warnings& warnings) {
  const auto count = [&](FeatureKind kind) -> std::size_t {
    return std::ranges::count_if(features, [&](const MapFeature& feature) {
      if (feature.kind != kind || is_underground(feature.tags)) return false;
      Box2 box;
      for_each_point_list(feature, [&](const Polyline& points) { box.extend(bounds_of(points)); });
      return box.intersects(bounds);
    });
  };
  std::vector<std::string> kinds;
  for (const auto& [name, number] :
       {std::pair("bridges", bridges), std::pair("power lines", count(FeatureKind::power_line)),
        std::pair("pylons, poles, masts, chimneys and cranes", count(FeatureKind::tower))}) {
    if (number > 0) kinds.push_back(fmt::format("{}: {}", name, number));
  }
  if (kinds.empty()) return;
  warnings.push_back(
      Message("the map has obstacles that a plain city leaves out ({}); give @detail full",
              fmt::format("{}", fmt::join(kinds, "; "))));
}

}  // namespace

void check_map_data_options(const MapDataOptions& options) {
  require_within("@level_height", options.level_height, level_height_range);
  require_within("@default_height", options.default_height, default_height_range);
  if (options.size) {
    for (const double side : *options.size) require_within("@size", side, imported_side_range);
  }
}

ImportedCity import_city(const std::filesystem::path& source, const MapDataOptions& options,
                         Warnings& warnings, const Progress& progress, const RoofSurvey& survey) {
  check_map_data_options(options);
  ImportedCity imported;
  auto& [city, summary, levels] = imported;
  std::vector<MapFeature> features = read_map_features(source, options, summary, warnings);
  report_progress(progress, 0.4);
  const Box2 geographic = built_bounds(features);
  if (geographic.isEmpty()) refuse_empty_import(source, options, summary);
  city.origin = origin_for_import(geographic, source, options);
  project_features(features, city.origin, summary);
  report_progress(progress, 0.5);

  if (options.size) {
    city.size = *options.size;
  } else {
    constexpr double verge = 10;
    const Box2 built = grown(built_bounds(features), verge);
    if (options.origin) city.center = built.center().array().round() + 0.0;
    city.size = 2 * (built.max() - city.center).cwiseMax(city.center - built.min()).array().ceil();
  }
  if (survey) survey_roofs(features, city, options, survey);
  add_map_buildings(features, options, city, summary);
  if (city.buildings.empty()) refuse_empty_import(source, options, summary);
  note_height_doubts(features, city.origin, options, summary, warnings);
  report_progress(progress, 0.8);
  levels = add_map_roads(features, options.detail, city, summary);
  add_map_parks(features, city, summary.parks);
  pave_town_centres(city);
  add_map_water(features, city, summary.water);
  add_map_trees(features, city, summary.trees);
  if (options.detail == CityDetail::full) {
    add_map_towers(features, city, summary.towers);
    add_map_power_lines(features, city, summary.power_lines);
  } else {
    note_obstacles_left_out(features, city.bounds(), summary.bridges, warnings);
    levels = {};
  }
  return imported;
}

}  // namespace spokecity
