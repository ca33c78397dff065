#include "formats/import/height_fields.h"

#include <algorithm>

#include "formats/import/lengths.h"
#include "formats/text/units.h"

namespace spokecity {
namespace {

using FieldWords = std::initializer_list<std::string_view>;

/// Squashed, and in the order of preference.
constexpr Names<21> plain_height_names{
    "height",       "buildingheight", "bldgheight", "bldheight", "measuredheight",
    "renderheight", "relhmax",        "heightagl",  "aglheight", "heightaboveground",
    "hauteur",      "hoehe",          "höhe",       "hoogte",    "altura",
    "altezza",      "korkeus",        "hgt",        "bldghgt",   "bldgheigh",
    "estheight"};

constexpr std::array<std::pair<std::string_view, double>, 10> height_unit_words{{
    {"m", 1},
    {"meters", 1},
    {"metres", 1},
    {"meter", 1},
    {"metre", 1},
    {"ft", metres_per_foot},
    {"feet", metres_per_foot},
    {"cm", 0.01},
    {"dm", 0.1},
    {"mm", 0.001},
}};

bool field_mentions(std::string_view field, FieldWords words) {
  const std::string name = squashed_name(field);
  return std::ranges::any_of(words, [&](auto word) { return name.find(word) != name.npos; });
}

/// Whether the field is that name and a unit.
bool is_height_named(std::string_view field, std::string_view name) {
  const std::string squashed = squashed_name(field);
  if (!squashed.starts_with(name)) return false;
  std::string_view rest = std::string_view(squashed).substr(name.size());
  if (rest.starts_with("in")) rest.remove_prefix(2);
  return std::ranges::any_of(height_unit_words,
                             [&](const auto& unit) { return unit.first == rest; });
}

template <typename NameRange>
std::string field_with_unit(const std::vector<std::string>& fields, const NameRange& names) {
  for (const std::string_view name : names) {
    if (std::string bare = field_like(fields, {name}); !bare.empty()) return bare;
    for (const std::string& field : fields) {
      if (is_height_named(field, name)) return field;
    }
  }
  return "";
}

/// From its ending. A lone "m" must stand apart, as in "hgt_max_m" and "HeightM" but not "h_dsm".
std::optional<double> unit_in_field_name(const std::string& field) {
  const std::string name = squashed_name(field);
  for (const auto& [word, metres] : height_unit_words) {
    if (word != "m" && name.ends_with(word)) return metres;
  }
  if (!name.ends_with('m')) return std::nullopt;
  const std::size_t at = field.find_last_of("mM");
  const bool apart = (at > 0 && squashed_name(field.substr(at - 1, 1)).empty()) ||
                     name.ends_with("heightm") || name.ends_with("hgtm");
  return apart ? std::optional(1.0) : std::nullopt;
}

/// The only field that names a height of nothing else, or the only greatest one.
std::string likely_height_field(const std::vector<std::string>& fields, MapSchema schema) {
  // In OpenStreetMap `maxheight` is that of the vehicles that may pass.
  const bool tagged = schema == MapSchema::osm || !field_like(fields, {"building"}).empty();
  std::vector<std::string> likely;
  for (const std::string& field : fields) {
    const bool of_other =
        field_mentions(field, {"min",  "ground", "gnd",   "base",  "eave",   "abs",    "sea",
                               "roof", "top",    "msl",   "asl",   "elev",   "datum",  "navd",
                               "nap",  "limit",  "clear", "floor", "level",  "storey", "ceiling",
                               "door", "source", "src",   "date",  "method", "accura", "error",
                               "std",  "conf",   "qual",  "type",  "unit",   "flag"});
    const bool is_other_tag =
        tagged && (field_mentions(field, {"maxheight"}) || field.find(':') != std::string::npos);
    if (field_mentions(field, {"height", "hgt"}) && !of_other && !is_other_tag) {
      likely.push_back(field);
    }
  }
  if (likely.size() > 1) {
    std::erase_if(likely, [](const std::string& field) { return !field_mentions(field, {"max"}); });
  }
  return likely.size() == 1 ? likely[0] : "";
}

void find_elevation_pair(const std::vector<std::string>& fields, HeightFields& found) {
  const std::string top = field_with_unit(
      fields, FieldWords{"topheight", "heighttop", "topelev", "topelevation", "roofelev",
                         "roofelevation", "elevroof", "abshmax", "zmax", "maxz", "ztop", "topz",
                         "zroof", "roofz", "heightmsl", "heightamsl", "top"});
  const std::string base = field_with_unit(
      fields, FieldWords{"groundelev", "groundelevation", "elevground", "groundheight", "zground",
                         "groundz", "groundmsl", "baseheight", "heightbase", "baseelev",
                         "baseelevation", "abshmin", "zmin", "minz", "zbase", "basez", "base"});
  if (top.empty() || base.empty()) return;
  found.height = top;
  found.ground = base;
}

void find_height_field(const std::vector<std::string>& fields, MapSchema schema,
                       HeightFields& found) {
  if (schema == MapSchema::new_york) found.height = field_like(fields, {"heightroof", "heightroo"});
  if (schema == MapSchema::dutch_bag && !field_like(fields, {"b3hmaaiveld", "hmaaiveld"}).empty()) {
    found.height = field_like(
        fields, {"b3hdakmax", "b3hmax", "hdakmax", "b3hdak70p", "b3h70p", "hdak70p", "b3hnok"});
  }
  if (found.height.empty()) found.height = field_with_unit(fields, plain_height_names);
  if (found.height.empty() && !field_like(fields, {"alltags", "othertags"}).empty()) {
    found.height = "height";
  }
  if (!found.height.empty()) return;
  found.height = likely_height_field(fields, schema);
  if (found.height.empty()) find_elevation_pair(fields, found);
  found.is_guess = !found.height.empty();
}

std::string find_levels_field(const std::vector<std::string>& fields) {
  const std::string found =
      field_like(fields, {"buildinglevels", "levels", "floors", "numfloors", "storeys", "stories",
                          "numstories", "storeysaboveground", "nbetages", "nombredetages",
                          "b3bouwlagen", "buildingl"});
  const bool packed = !field_like(fields, {"alltags", "othertags"}).empty();
  return found.empty() && packed ? "building:levels" : found;
}

}  // namespace

HeightFields find_height_fields(const std::vector<std::string>& fields, MapSchema schema,
                                const MapDataOptions& given) {
  HeightFields found{.height = given.height_field, .is_chosen = !given.height_field.empty()};
  if (!found.is_chosen) find_height_field(fields, schema, found);
  const std::string name = squashed_name(found.height);
  if (schema == MapSchema::dutch_bag && (name.starts_with("b3h") || name.starts_with("hdak"))) {
    found.ground = field_like(fields, {"b3hmaaiveld", "hmaaiveld"});
  }
  if (!given.ground_field.empty()) found.ground = given.ground_field;
  found.levels = given.levels_field.empty() ? find_levels_field(fields) : given.levels_field;

  std::optional<double> unit = given.height_unit;
  if (!unit) unit = unit_in_field_name(found.height);
  if (!unit && schema == MapSchema::new_york) unit = metres_per_foot;
  if (!unit && schema != MapSchema::unknown && !found.is_guess) unit = 1;
  found.unit = unit.value_or(1);
  found.unit_is_known = unit.has_value();

  for (const std::string& field : fields) {
    const bool is_tag = schema == MapSchema::osm || schema == MapSchema::overture;
    if (found.height.empty() && !is_tag &&
        field_mentions(field, {"height", "heigh", "hgt", "elev", "hoehe", "hoogte", "hauteur",
                               "ztop", "zmax", "b3h"})) {
      found.others.push_back(field);
    }
  }
  return found;
}

void apply_height_fields(const HeightFields& fields, MapFeature& feature) {
  FeatureTags& tags = feature.tags;
  tags.set("building:levels", tags.text(lower_case(fields.levels)));
  std::string height(tags.text(lower_case(fields.height)));
  feature.is_height_guessed = fields.is_guess && !height.empty();
  if (!fields.ground.empty() && !height.empty()) {
    const auto top = parse_length(height, fields.unit);
    const auto ground = parse_length(tags.text(lower_case(fields.ground)), fields.unit);
    height = top && ground ? fmt::format("{:.3f} m", *top - *ground) : "unknown";
  }
  for (const char* key : {"height", "building:height", "est_height"}) {
    if (fields.is_chosen || plausible_height(parse_length(height, fields.unit))) break;
    if (!tags.text(key).empty()) height = tags.text(key);
  }
  tags.set("height", height);
  for (const char* key : {"height", "min_height", "roof:height"}) {
    const auto metres = parse_length(tags.text(key), fields.unit);
    if (metres) tags.set(key, number_text(*metres));
  }
  if (fields.is_chosen && plausible_height(parse_length(tags.text("height")))) {
    feature.is_height_chosen = true;
  }
}

std::string height_unit_name(double unit) {
  // The survey foot is a foot too.
  const auto* found = std::ranges::find_if(
      height_unit_words, [&](const auto& word) { return std::abs(word.second / unit - 1) < 1e-4; });
  return found == height_unit_words.end() ? fmt::format("{} m", unit) : std::string(found->first);
}

}  // namespace spokecity
