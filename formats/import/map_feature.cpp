#include "formats/import/map_feature.h"

#include <algorithm>

namespace spokecity {

void FeatureTags::set(std::string_view key, std::string_view value) {
  std::pair<std::string, std::string> tag(lower_case(key), trimmed(value));
  std::erase_if(tags_, [&](const auto& other) { return other.first == tag.first; });
  if (!tag.second.empty()) tags_.push_back(std::move(tag));
}

std::string_view FeatureTags::text(std::string_view key) const {
  for (const auto& [name, value] : tags_) {
    if (name == key) return value;
  }
  return {};
}

bool FeatureTags::has(std::string_view key) const {
  return !is_any(key, {"", "no", "false", "0"});
}

bool FeatureTags::is_any(std::string_view key,
                         std::initializer_list<std::string_view> words) const {
  return std::ranges::find(words, word(key)) != words.end();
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

FeatureKind kind_from_tags(const MapFeature& feature) {
  const FeatureTags& tags = feature.tags;
  if (!feature.points.empty()) {
    return tags.is_any("natural", {"tree"}) ? FeatureKind::tree : FeatureKind::none;
  }
  if (tags.has("building")) return FeatureKind::building;
  if (tags.has("building:part")) return FeatureKind::part;
  if (tags.is_any("natural", {"coastline"})) return FeatureKind::coastline;
  if (!feature.lines.empty()) {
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

FeatureKind detail_kind_from_tags(const MapFeature& feature) {
  const FeatureTags& tags = feature.tags;
  if (!tower_model_of(tags).empty()) {
    const bool hidden =
        is_underground(tags) || tags.has("indoor") || tags.text("layer").starts_with('-');
    return hidden ? FeatureKind::none : FeatureKind::tower;
  }
  if (feature.lines.empty()) return FeatureKind::none;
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
