#include "formats/import/city_model.h"

#include <algorithm>

namespace spokecity {
namespace {

void append_model_faces(const MapFeature& from, MapFeature& to) {
  to.polygons.insert(to.polygons.end(), from.polygons.begin(), from.polygons.end());
  to.elevations.insert(to.elevations.end(), from.elevations.begin(), from.elevations.end());
}

/// Level 2 has the roofs. Level 3 adds only windows, and level 1 is a block of middling height.
MapFeature feature_of_model(ModelObject object, FeatureKind kind) {
  MapFeature feature{.kind = kind, .tags = std::move(object.tags)};
  const auto extras = object.faces.extract(ModelObject::installations);
  const auto best = std::ranges::max_element(object.faces, {}, [](const auto& level) {
    return level.first < 3 ? level.first : 1.9 - level.first / 100;
  });
  if (best != object.faces.end()) append_model_faces(best->second, feature);
  if (extras) append_model_faces(extras.mapped(), feature);
  return feature;
}

bool is_model_solid(const MapFeature& feature) {
  constexpr std::size_t fewest_faces = 4;
  const ElevationRange range = elevation_range_of(feature);
  return feature.polygons.size() >= fewest_faces && range.high > range.low;
}

}  // namespace

void ModelObject::add_ring(double detail, const std::vector<Vec3>& ring, bool is_hole) {
  if (ring.size() < 3) return;
  MapFeature& shape = faces[detail];
  Ring plan;
  ElevationRange range{ring[0].z(), ring[0].z()};
  for (const Vec3& point : ring) {
    plan.emplace_back(point.x(), point.y());
    range = {std::min(range.low, point.z()), std::max(range.high, point.z())};
  }
  if (is_hole && !shape.polygons.empty()) {
    shape.polygons.back().holes.push_back(std::move(plan));
  } else {
    shape.polygons.push_back({std::move(plan)});
    shape.elevations.push_back(range);
  }
}

void hand_over_building(std::vector<ModelObject> objects, const std::string& crs,
                        const ModelHandler& take) {
  MapFeature building = feature_of_model(std::move(objects[0]), FeatureKind::building);
  std::vector<MapFeature> parts;
  for (std::size_t i = 1; i < objects.size(); ++i) {
    MapFeature part = feature_of_model(std::move(objects[i]), FeatureKind::part);
    if (part.polygons.empty()) {
      take(std::move(part), crs);
    } else {
      parts.push_back(std::move(part));
    }
  }
  const bool all_solid = std::ranges::all_of(parts, is_model_solid);
  if (all_solid && !parts.empty() && !is_model_solid(building)) {
    // Its footprint may take in cellars.
    building.polygons.clear();
    building.elevations.clear();
  }
  MapFeature own = all_solid || !is_model_solid(building) ? MapFeature() : building;
  for (const MapFeature& part : parts) append_model_faces(part, building);
  if (!all_solid) building.elevations.clear();
  take(std::move(building), crs);
  if (all_solid) return;
  own.kind = FeatureKind::part;
  if (!own.polygons.empty()) take(std::move(own), crs);
  for (MapFeature& part : parts) take(std::move(part), crs);
}

std::string epsg_name_of(std::string_view crs) {
  const std::string name = lower_case(crs);
  // The German surveys have names of their own.
  constexpr std::array<std::pair<const char*, int>, 7> german{{{"etrs89_utm31", 25831},
                                                               {"etrs89_utm32", 25832},
                                                               {"etrs89_utm33", 25833},
                                                               {"dhdn_3gk2", 31466},
                                                               {"dhdn_3gk3", 31467},
                                                               {"dhdn_3gk4", 31468},
                                                               {"dhdn_3gk5", 31469}}};
  for (const auto& [word, code] : german) {
    if (name.find(word) != std::string::npos) return fmt::format("EPSG:{}", code);
  }
  const std::size_t start = name.find("epsg");
  if (start == std::string::npos) return "";
  // A version may stand before the code, and a vertical system after it.
  const std::string first = name.substr(start, name.find_first_of(",&+*", start) - start);
  const auto code = parse_whole_number(first.substr(first.find_last_of(":/#") + 1));
  return code ? fmt::format("EPSG:{}", *code) : "";
}

}  // namespace spokecity
