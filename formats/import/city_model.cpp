#include "formats/import/city_model.h"

#include <algorithm>

#include "formats/import/lengths.h"

namespace spokecity {
namespace {

void append_model_faces(const MapFeature& from, MapFeature& to) {
  to.polygons.insert(to.polygons.end(), from.polygons.begin(), from.polygons.end());
  to.elevations.insert(to.elevations.end(), from.elevations.begin(), from.elevations.end());
}

bool is_model_solid(const MapFeature& feature) {
  constexpr std::size_t fewest_faces = 4;
  const ElevationRange range = elevation_range_of(feature);
  return feature.polygons.size() >= fewest_faces && range.high > range.low;
}

/// 0 unless it is a solid.
double model_span_of(const MapFeature& feature) {
  const ElevationRange range = elevation_range_of(feature);
  return is_model_solid(feature) ? range.high - range.low : 0;
}

/// Level 2 has the roofs. Level 3 adds only windows, and level 1 is a block of middling height.
/// A level that holds only a floor or a roof is completed by the best one that is whole.
MapFeature feature_of_model(ModelObject object, FeatureKind kind) {
  MapFeature feature{.kind = kind, .tags = std::move(object.tags)};
  const auto extras = object.faces.extract(ModelObject::installations);
  double span = 0;
  for (const auto& [detail, faces] : object.faces) span = std::max(span, model_span_of(faces));
  const auto rank = [](const auto& level) {
    return level.first < 3 ? level.first : 1.9 - level.first / 100;
  };
  const auto best = std::ranges::max_element(object.faces, {}, rank);
  const auto whole = std::ranges::max_element(object.faces, {}, [&](const auto& level) {
    return std::pair(model_span_of(level.second) >= span / 2, rank(level));
  });
  if (best != object.faces.end()) append_model_faces(best->second, feature);
  if (whole != best) append_model_faces(whole->second, feature);
  if (extras) append_model_faces(extras.mapped(), feature);
  return feature;
}

/// A plain block is often drawn to the middle of its roof, and its stated height is the ridge's.
void raise_to_stated_height(MapFeature& part, double base) {
  const auto stated = plausible_height(parse_length(part.tags.text("measuredheight")));
  const double top = elevation_range_of(part).high;
  if (!stated || base + *stated <= top + 0.5) return;
  for (ElevationRange& face : part.elevations) {
    if (face.high == top) face.high = base + *stated;
  }
}

/// They take the place of its faces, unless it is a solid too: its footprint may take in cellars.
void join_solid_parts(std::vector<MapFeature> parts, MapFeature& building) {
  if (!is_model_solid(building)) {
    building.polygons.clear();
    building.elevations.clear();
  }
  double base = elevation_range_of(building.polygons.empty() ? parts[0] : building).low;
  for (const MapFeature& part : parts) base = std::min(base, elevation_range_of(part).low);
  for (MapFeature& part : parts) {
    raise_to_stated_height(part, base);
    append_model_faces(part, building);
  }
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

bool ModelObject::add_instance(double detail, const std::vector<std::vector<Vec3>>& rings,
                               const std::vector<double>& matrix, const Vec3& anchor) {
  using Rows = Eigen::Matrix<double, 4, 4, Eigen::RowMajor>;
  // A template's lengths cannot be added to degrees.
  const bool in_degrees = anchor.head<2>().cwiseAbs().maxCoeff() <= 360;
  if (rings.empty() || matrix.size() != Rows::SizeAtCompileTime || in_degrees) return false;
  const Rows rows(matrix.data());
  for (std::vector<Vec3> ring : rings) {
    for (Vec3& point : ring) {
      point = (rows.topLeftCorner<3, 3>() * point + rows.topRightCorner<3, 1>() + anchor).eval();
    }
    add_ring(detail, ring, false);
  }
  return true;
}

void hand_over_building(std::vector<ModelObject> objects, const std::string& crs,
                        const ModelHandler& take) {
  MapFeature building = feature_of_model(std::move(objects[0]), FeatureKind::building);
  std::vector<MapFeature> solids;
  std::vector<MapFeature> flat_parts;
  for (std::size_t i = 1; i < objects.size(); ++i) {
    MapFeature part = feature_of_model(std::move(objects[i]), FeatureKind::part);
    (is_model_solid(part) ? solids : flat_parts).push_back(std::move(part));
  }
  if (!solids.empty()) join_solid_parts(std::move(solids), building);
  const bool is_solid = is_model_solid(building);
  for (MapFeature& part : flat_parts) {
    if (!is_solid && !part.polygons.empty()) {
      append_model_faces(part, building);
      building.elevations.clear();
    } else if (!part.tags.has("measuredheight") && !part.tags.has("storeysaboveground")) {
      // It may lie outside the solid, and so become a building of its own.
      part.tags.add_missing(building.tags);
    }
  }
  take(std::move(building), crs);
  for (MapFeature& part : flat_parts) take(std::move(part), crs);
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
