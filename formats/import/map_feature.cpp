#include "formats/import/map_feature.h"

#include <algorithm>

#include "formats/files/text_file.h"
#include "formats/import/lengths.h"

namespace spokecity {
namespace {

bool states_a_height(const FeatureTags& tags) {
  return plausible_height(parse_length(tags.text("height"))) ||
         plausible_height(parse_length(tags.text("building:height"))) ||
         parse_map_number(tags.text("building:levels")) > 0.0;
}

}  // namespace

void FeatureTags::set(std::string_view key, std::string_view value) {
  std::pair<std::string, std::string> tag(lower_case(key), trimmed(printable_text(value)));
  std::ranges::replace_if(
      tag.second, [](char letter) { return letter == '\t' || letter == '\n'; }, ' ');
  std::erase_if(tags_, [&](const auto& other) { return other.first == tag.first; });
  if (!tag.second.empty()) tags_.push_back(std::move(tag));
}

void FeatureTags::add_missing(const FeatureTags& others) {
  for (const auto& tag : others.tags_) {
    if (text(tag.first).empty()) tags_.push_back(tag);
  }
}

std::string_view FeatureTags::text(std::string_view key) const {
  for (const auto& [name, value] : tags_) {
    if (name == key) return value;
  }
  return {};
}

bool FeatureTags::has(std::string_view key) const {
  return !is_any(key, {"", "no", "false", "0", "f", "n", "none", "null", "nan"});
}

bool FeatureTags::is_any(std::string_view key,
                         std::initializer_list<std::string_view> words) const {
  return std::ranges::find(words, word(key)) != words.end();
}

FeatureShape shape_of_feature(const MapFeature& feature) {
  if (!feature.polygons.empty()) return FeatureShape::area;
  if (!feature.lines.empty()) return FeatureShape::line;
  return feature.points.empty() ? FeatureShape::area : FeatureShape::point;
}

Polygons areas_of_feature(const MapFeature& feature) {
  Polygons areas = feature.polygons;
  for (const Polyline& line : feature.lines) {
    if (line.size() > 3 && line.front() == line.back()) areas.push_back({line});
  }
  return areas;
}

ElevationRange elevation_range_of(const MapFeature& feature) {
  if (feature.elevations.empty()) return {};
  return {std::ranges::min(feature.elevations, {}, &ElevationRange::low).low,
          std::ranges::max(feature.elevations, {}, &ElevationRange::high).high};
}

void scale_elevations(MapFeature& feature, double factor) {
  for (ElevationRange& range : feature.elevations)
    range = {range.low * factor, range.high * factor};
}

std::string_view ground_texture_of(const FeatureTags& tags) {
  if (tags.is_any("leisure", {"park", "pitch", "common", "golf_course", "dog_park"}) ||
      tags.is_any("landuse", {"grass", "meadow", "forest", "recreation_ground", "village_green",
                              "cemetery"}) ||
      tags.is_any("natural", {"wood", "grassland"})) {
    return "park";
  }
  if (tags.is_any("leisure", {"garden"}) || tags.is_any("natural", {"scrub", "heath", "wetland"}) ||
      tags.is_any("landuse", {"allotments", "flowerbed", "orchard", "vineyard"})) {
    return "garden";
  }
  if (tags.is_any("landuse", {"farmland"})) return "field-1";
  if (tags.is_any("leisure", {"playground"}) || tags.is_any("natural", {"sand", "beach"})) {
    return "sand";
  }
  if (tags.is_any("amenity", {"parking"}) && tags.is_any("parking", {"", "surface"})) {
    return "car-park";
  }
  if (tags.is_any("man_made", {"pier"})) return "pier";
  if (tags.is_any("highway", {"pedestrian", "footway"}) || tags.is_any("place", {"square"}) ||
      tags.is_any("amenity", {"marketplace"})) {
    return "plaza";
  }
  if (tags.is_any("highway", {"service"}) || tags.is_any("place", {"city_block"}) ||
      tags.is_any("landuse", {"commercial", "retail", "industrial", "railway"})) {
    return "yard";
  }
  return {};
}

bool is_solid_structure(const FeatureTags& tags, bool is_area) {
  if (tags.is_any("man_made", {"storage_tank", "silo", "gasometer", "water_tower", "cooling_tower",
                               "lighthouse", "windmill", "obelisk"})) {
    return true;
  }
  return is_area && tags.is_any("man_made", {"chimney", "tower", "communications_tower"}) &&
         states_a_height(tags);
}

bool names_a_thing(const FeatureTags& tags) {
  constexpr std::array keys{"building", "building:part", "aeroway",  "amenity", "barrier",
                            "boundary", "highway",       "historic", "indoor",  "landuse",
                            "leisure",  "man_made",      "military", "natural", "place",
                            "power",    "railway",       "tourism",  "waterway"};
  return tags.is_any("building", {"no", "false", "0"}) ||
         std::ranges::any_of(keys, [&](const char* key) { return tags.has(key); });
}

bool is_raised_site(const FeatureTags& tags) {
  return states_a_height(tags) && !tags.has("barrier") && !tags.has("natural") &&
         !tags.has("indoor");
}

FeatureKind kind_from_tags(const FeatureTags& tags, FeatureShape shape) {
  const bool is_point = shape == FeatureShape::point;
  if (is_point && tags.is_any("natural", {"tree"})) return FeatureKind::tree;
  if (is_point && !tower_model_of(tags).empty()) return FeatureKind::none;
  if (tags.has("building")) return FeatureKind::building;
  if (tags.has("building:part")) return FeatureKind::part;
  if (is_solid_structure(tags, shape == FeatureShape::area)) return FeatureKind::building;
  if (is_point) return FeatureKind::none;
  if (tags.is_any("natural", {"coastline"})) return FeatureKind::coastline;
  if (shape == FeatureShape::line) {
    if (tags.has("highway")) return FeatureKind::road;
    return tags.is_any("waterway", {"river", "canal"}) ? FeatureKind::water : FeatureKind::none;
  }
  if (tags.is_any("natural", {"water"}) || tags.is_any("waterway", {"riverbank", "dock"}) ||
      tags.is_any("landuse", {"basin", "reservoir", "pond"})) {
    return FeatureKind::water;
  }
  return ground_texture_of(tags).empty() ? FeatureKind::none : FeatureKind::park;
}

std::string_view tower_model_of(const FeatureTags& tags) {
  if (tags.is_any("power", {"tower", "portal"})) return "pylon";
  if (tags.is_any("power", {"pole"}) || tags.is_any("man_made", {"utility_pole"})) return "pole";
  if (tags.is_any("man_made", {"mast", "antenna", "tower", "communications_tower"})) return "mast";
  if (tags.is_any("man_made", {"chimney"})) return "chimney";
  return tags.is_any("man_made", {"crane"}) ? "crane" : "";
}

FeatureKind detail_kind_from_tags(const FeatureTags& tags, FeatureShape shape) {
  if (!tower_model_of(tags).empty()) {
    const bool hidden =
        is_underground(tags) || tags.has("indoor") || tags.text("layer").starts_with('-');
    return hidden ? FeatureKind::none : FeatureKind::tower;
  }
  if (shape != FeatureShape::line) return FeatureKind::none;
  if (tags.is_any("power", {"line", "minor_line"}) ||
      (tags.is_any("power", {"cable"}) && tags.is_any("location", {"overhead"}))) {
    return FeatureKind::power_line;
  }
  const bool railway = tags.is_any("railway", {"rail", "light_rail", "narrow_gauge", "subway"});
  return railway && !is_underground(tags) && !tags.has("bridge") ? FeatureKind::railway
                                                                 : FeatureKind::none;
}

bool is_underground(const FeatureTags& tags) {
  return tags.has("tunnel") || tags.is_any("location", {"underground"});
}

bool is_buried_building(const FeatureTags& tags) {
  return tags.is_any("location", {"underground"}) ||
         (tags.is_any("tunnel", {"yes"}) && tags.text("layer").starts_with('-'));
}

ImportTally* tally_of(FeatureKind kind, ImportSummary& summary) {
  switch (kind) {
    case FeatureKind::building:
      return &summary.buildings;
    case FeatureKind::part:
      return &summary.parts;
    case FeatureKind::road:
      return &summary.roads;
    case FeatureKind::park:
      return &summary.parks;
    case FeatureKind::water:
    case FeatureKind::coastline:
      return &summary.water;
    case FeatureKind::tree:
      return &summary.trees;
    case FeatureKind::tower:
      return &summary.towers;
    case FeatureKind::power_line:
      return &summary.power_lines;
    case FeatureKind::railway:
      return &summary.railways;
    case FeatureKind::none:
      break;
  }
  return nullptr;
}

}  // namespace spokecity
