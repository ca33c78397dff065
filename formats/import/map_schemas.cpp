#include "formats/import/map_schemas.h"

#include <nlohmann/json.hpp>

namespace spokecity {
namespace {

void translate_geofabrik_road(const std::string& fclass, FeatureTags& tags) {
  const std::string known = fclass.starts_with("track") ? "track" : fclass;
  tags.set("highway", fclass == "unknown" ? "road" : known);
  // From the first point, to it, or both ways.
  const std::string way = tags.word("oneway");
  if (way == "f") tags.set("oneway", "yes");
  if (way == "t") tags.set("oneway", "-1");
  if (way == "b") tags.set("oneway", "no");
}

/// Its `fclass` is the value of a tag whose key only the layer tells.
void translate_geofabrik(const std::string& layer, FeatureTags& tags) {
  const std::string fclass = tags.word("fclass");
  const auto is = [&](const char* word) { return layer.find(word) != std::string::npos; };
  const auto is_any = [&](std::initializer_list<std::string_view> words) {
    return tags.is_any("fclass", words);
  };
  if (is("road")) {
    translate_geofabrik_road(fclass, tags);
  } else if (fclass == "building") {
    tags.set("building", tags.has("type") ? tags.word("type") : "yes");
  } else if (is("railway")) {
    tags.set("railway", fclass);
  } else if (is("waterway")) {
    tags.set("waterway", fclass);
    if (tags.text("width") == "0") tags.set("width", "");
  } else if (is("water")) {
    tags.set("natural",
             fclass.starts_with("wetland") ? "wetland" : (fclass == "glacier" ? fclass : "water"));
  } else if (is("natural") || is_any({"scrub", "heath"})) {
    tags.set("natural", fclass);
  } else if (is("landuse")) {
    tags.set(fclass == "park" ? "leisure" : "landuse", fclass);
  } else if (is_any({"pitch", "playground", "golf_course", "dog_park"})) {
    tags.set("leisure", fclass);
  } else if (is_any({"parking"})) {
    tags.set("amenity", fclass);
  } else if (is_any({"tower", "comms_tower", "observation_tower"})) {
    tags.set("man_made", "tower");
  } else if (is_any({"pier"})) {
    tags.set("man_made", fclass);
  }
}

void translate_overture(FeatureTags& tags) {
  for (const auto& [ours, theirs] : {std::pair{"roof:height", "roof_height"},
                                     {"roof:shape", "roof_shape"},
                                     {"roof:orientation", "roof_orientation"},
                                     {"building:min_level", "min_floor"},
                                     {"name", "names.primary"},
                                     {"name", "names_primary"},
                                     {"use", "class"},
                                     {"use", "subtype"}}) {
    if (tags.text(ours).empty()) tags.set(ours, tags.text(theirs));
  }
  if (tags.is_any("roof:shape", {"half_hipped"})) tags.set("roof:shape", "half-hipped");
  if (tags.has("is_underground") || tags.has("is_undergr")) tags.set("location", "underground");
  if (tags.has("building_id") || tags.is_any("type", {"building_part"})) {
    tags.set("building:part", "yes");
  }
  if (!tags.text("name").empty() || tags.text("names").empty()) return;
  const auto names = nlohmann::json::parse(tags.text("names"), nullptr, false);
  const auto primary = names.find("primary");
  if (primary != names.end() && primary->is_string()) tags.set("name", primary->get<std::string>());
}

}  // namespace

std::string squashed_name(std::string_view name) {
  std::string letters = lower_case(name);
  std::erase_if(letters, [](unsigned char letter) {
    return letter < 0x80 && (letter < 'a' || letter > 'z') && (letter < '0' || letter > '9');
  });
  return letters;
}

std::string field_like(const std::vector<std::string>& fields,
                       std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    for (const std::string& field : fields) {
      if (squashed_name(field) == name) return field;
    }
  }
  return "";
}

MapSchema schema_of_layer(std::string_view layer, const std::vector<std::string>& fields) {
  const auto has = [&](std::initializer_list<std::string_view> names) {
    return !field_like(fields, names).empty();
  };
  if (has({"fclass"}) && (has({"osmid"}) || squashed_name(layer).starts_with("gisosm"))) {
    return MapSchema::geofabrik;
  }
  if (has({"hasparts", "isunderground", "isundergr", "minfloor", "namesprimary"}) ||
      (has({"sources"}) && has({"version"}))) {
    return MapSchema::overture;
  }
  if (has({"alltags", "othertags", "osmid", "osmwayid"}) ||
      std::ranges::any_of(fields, [](const std::string& field) {
        return field == "@id" || field.starts_with("building:");
      })) {
    return MapSchema::osm;
  }
  if (has({"heightroof", "heightroo"}) &&
      has({"groundelev", "groundelevation", "groundele", "bin", "doittid", "basebbl"})) {
    return MapSchema::new_york;
  }
  if (has({"b3hmaaiveld", "hmaaiveld", "b3hmax", "b3panddeelid"})) return MapSchema::dutch_bag;
  if (has({"fullpluscode", "areainmeters"})) return MapSchema::google;
  const bool microsoft = fields.size() == 2 && has({"height"}) && has({"confidence"});
  return microsoft ? MapSchema::microsoft : MapSchema::unknown;
}

void translate_tags(MapSchema schema, std::string_view layer, FeatureTags& tags) {
  if (schema == MapSchema::geofabrik) translate_geofabrik(lower_case(layer), tags);
  if (schema == MapSchema::overture) translate_overture(tags);
  if (schema != MapSchema::osm) return;
  // Tables spell a tag's colon as an underscore.
  for (std::string key : {"building:part", "building:min_level", "roof:height", "roof:levels",
                          "roof:shape", "roof:orientation"}) {
    const std::string tag = key;
    key[key.find(':')] = '_';
    if (tags.text(tag).empty()) tags.set(tag, tags.text(key));
  }
}

}  // namespace spokecity
