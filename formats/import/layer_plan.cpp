#include "formats/import/layer_plan.h"

#include <fmt/format.h>
#include <ogr_api.h>

#include "formats/text/units.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

using WordList = std::initializer_list<std::string_view>;

bool mentions_any(std::string_view name, WordList words) {
  const std::string lower = lower_case(name);
  return std::ranges::any_of(words, [&](auto word) { return lower.find(word) != lower.npos; });
}

/// The first of the names that is a field, as the source spells it; or empty.
std::string field_among(const LayerPlan& plan, WordList names) {
  for (const std::string_view name : names) {
    for (const std::string& field : plan.fields) {
      if (lower_case(field) == lower_case(trimmed(name))) return field;
    }
  }
  return "";
}

/// Whether it holds OpenStreetMap's tags of every kind in one field.
bool has_packed_tags(const LayerPlan& plan) {
  return !field_among(plan, {"all_tags", "other_tags"}).empty();
}

std::string usual_height_field(const LayerPlan& plan) {
  std::string found =
      field_among(plan, {"height", "building:height", "building_height", "bldg_height", "height_m",
                         "height_ft", "measuredheight", "render_height", "hauteur", "hoehe", "höhe",
                         "hoogte", "altura", "altezza", "korkeus", "hgt"});
  if (!found.empty()) return found;
  if (has_packed_tags(plan)) return "height";
  std::vector<std::string> likely;
  for (const std::string& field : plan.fields) {
    if (mentions_any(field, {"height", "hgt"}) &&
        !mentions_any(field, {"min", "ground", "base", "eave", "abs", "sea", "roof", "source"})) {
      likely.push_back(field);
    }
  }
  return likely.size() == 1 ? likely[0] : "";
}

std::string usual_levels_field(const LayerPlan& plan) {
  const std::string found =
      field_among(plan, {"building:levels", "building_levels", "levels", "floors", "num_floors",
                         "numfloors", "storeys", "stories", "storeysaboveground", "nb_etages"});
  return found.empty() && has_packed_tags(plan) ? "building:levels" : found;
}

bool may_hold(const LayerPlan& plan, WordList shapes) {
  const OGRwkbGeometryType type = OGR_L_GetGeomType(plan.layer);
  return mentions_any(OGRGeometryTypeToName(type), shapes) ||
         mentions_any(OGRGeometryTypeToName(type), {"unknown", "collection"});
}

bool may_hold_areas(const LayerPlan& plan) {
  return may_hold(plan, {"polygon", "surface", "tin"});
}

/// Whether "part" is in the name, other than in words such as apartment and department.
bool names_parts(std::string_view name) {
  std::string rest = lower_case(name);
  for (const std::string_view word : {"appart", "apart", "depart"}) {
    for (std::size_t at = 0; (at = rest.find(word)) != rest.npos;)
      rest.replace(at, word.size(), " ");
  }
  return mentions_any(rest, {"part"});
}

FeatureKind kind_from_layer_name(const LayerPlan& plan) {
  if (may_hold_areas(plan)) {
    if (mentions_any(plan.name, {"flat_building", "flat-building"})) return FeatureKind::park;
    if (mentions_any(plan.name, {"build", "footprint", "bldg", "bati", "bâti", "gebaeude",
                                 "gebäude", "edifici", "pand", "rakennu"})) {
      return names_parts(plan.name) ? FeatureKind::part : FeatureKind::building;
    }
    if (mentions_any(plan.name, {"water", "lake", "river"})) return FeatureKind::water;
    if (mentions_any(plan.name, {"park", "green", "garden"})) return FeatureKind::park;
  }
  if (may_hold(plan, {"line", "curve"}) && mentions_any(plan.name, {"road", "street", "highway"})) {
    return FeatureKind::road;
  }
  const bool trees = may_hold(plan, {"point"}) && mentions_any(plan.name, {"tree"}) &&
                     !mentions_any(plan.name, {"street"});
  return trees ? FeatureKind::tree : FeatureKind::none;
}

bool is_tagged_layer(const LayerPlan& plan) {
  return has_packed_tags(plan) || !field_among(plan, {"building", "highway", "natural", "leisure",
                                                      "landuse", "power", "man_made"})
                                       .empty();
}

std::string names_of_layers(const std::vector<LayerPlan*>& plans) {
  std::vector<std::string_view> names;
  names.reserve(plans.size());
  for (const LayerPlan* plan : plans) names.emplace_back(plan->name);
  return list_of_choices(names);
}

LayerPlan& building_layer(std::vector<LayerPlan>& plans, const std::string& source,
                          const MapDataOptions& options) {
  std::vector<LayerPlan*> left;
  left.reserve(plans.size());
  for (LayerPlan& plan : plans) left.push_back(&plan);
  if (left.empty())
    throw InputError("{}: it has no layer with shapes; is it the right file?", source);
  if (!options.layer.empty()) {
    for (LayerPlan* plan : left) {
      if (lower_case(plan->name) == lower_case(trimmed(options.layer))) return *plan;
    }
    throw InputError("{}: it has no layer \"{}\"; give @layer {}", source, options.layer,
                     names_of_layers(left));
  }
  // Each clue narrows the choice, unless it would leave none.
  const auto prefer = [&](auto clue) {
    if (std::ranges::none_of(left, [&](const LayerPlan* plan) { return clue(*plan); })) return;
    std::erase_if(left, [&](const LayerPlan* plan) { return !clue(*plan); });
  };
  prefer(may_hold_areas);
  prefer([](const LayerPlan& plan) { return plan.kind == FeatureKind::building; });
  prefer([](const LayerPlan& plan) { return plan.kind == FeatureKind::none; });
  prefer([](const LayerPlan& plan) { return plan.name == "multipolygons"; });
  prefer([&](const LayerPlan& plan) { return !field_among(plan, {options.height_field}).empty(); });
  prefer([](const LayerPlan& plan) { return !usual_height_field(plan).empty(); });
  if (left.size() == 1) return *left[0];
  throw InputError("{}: more than one layer could hold the buildings; give @layer {}", source,
                   names_of_layers(left));
}

std::string given_field(const LayerPlan& plan, const std::string& name, const Message& option,
                        const std::string& source) {
  std::string found = field_among(plan, {name});
  if (!found.empty()) return found;
  if (has_packed_tags(plan)) return lower_case(name);
  const std::vector<std::string_view> fields(plan.fields.begin(), plan.fields.end());
  throw InputError(R"({}: the layer "{}" has no field "{}"; {})", source, plan.name, name,
                   fields.empty() ? "it has none at all"
                                  : Message("give {} {}", option, list_of_choices(fields)));
}

void choose_height_fields(LayerPlan& plan, const std::string& source,
                          const MapDataOptions& options) {
  // The options are about the buildings, and other layers follow them where they can.
  const auto choose = [&](const std::string& given, const Message& option,
                          const std::string& usual) {
    if (given.empty() || (!plan.has_buildings && field_among(plan, {given}).empty())) return usual;
    return given_field(plan, given, option, source);
  };
  plan.height_field = choose(options.height_field, "@height_field", usual_height_field(plan));
  plan.levels_field = choose(options.levels_field, "@levels_field", usual_levels_field(plan));

  const std::string field = lower_case(plan.height_field);
  const bool in_feet = field.ends_with("_ft") || field.ends_with("feet");
  plan.height_unit = options.height_unit.value_or(in_feet ? metres_per_foot : 1);
  if (plan.has_buildings && !options.height_unit && !field.empty() && !in_feet &&
      !field.ends_with("_m") && !has_packed_tags(plan) && OSRIsProjected(plan.crs.get()) != 0 &&
      std::abs(OSRGetLinearUnits(plan.crs.get(), nullptr) - 1) > 1e-3) {
    throw InputError(
        "{}: its coordinates are not in metres, and it does not say what \"{}\" is in; "
        "give @height_unit m or ft",
        source, plan.height_field);
  }
}

}  // namespace

std::vector<LayerPlan> plan_layers(const GdalDataset& dataset, const std::string& source,
                                   const MapDataOptions& options, Warnings& warnings) {
  std::vector<LayerPlan> plans;
  for (int i = 0; i < GDALDatasetGetLayerCount(dataset.get()); ++i) {
    OGRLayerH layer = GDALDatasetGetLayer(dataset.get(), i);
    if (OGR_L_GetGeomType(layer) == wkbNone) continue;
    LayerPlan& plan = plans.emplace_back(LayerPlan{layer, OGR_L_GetName(layer)});
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
    for (int field = 0; field < OGR_FD_GetFieldCount(definition); ++field) {
      plan.fields.emplace_back(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, field)));
    }
    plan.kind = kind_from_layer_name(plan);
  }

  LayerPlan& buildings = building_layer(plans, source, options);
  buildings.has_buildings = true;
  // In a layer of all sorts, such as OpenStreetMap's, only the tags tell what is a building.
  const bool mixed = buildings.kind != FeatureKind::building &&
                     (has_packed_tags(buildings) || !field_among(buildings, {"building"}).empty());
  buildings.kind = mixed ? FeatureKind::none : FeatureKind::building;

  std::vector<std::string> unused;
  std::erase_if(plans, [&](const LayerPlan& plan) {
    if (plan.has_buildings) return false;
    const bool useful =
        plan.kind == FeatureKind::none ? is_tagged_layer(plan) : plan.kind != FeatureKind::building;
    if (!useful) unused.push_back(plan.name);
    return !useful;
  });
  if (!unused.empty()) {
    warnings.push_back(fmt::format("{}: layers not used: {}", source, fmt::join(unused, ", ")));
  }
  for (LayerPlan& plan : plans) {
    plan.crs = options.crs.empty() ? crs_copy(OGR_L_GetSpatialRef(plan.layer))
                                   : crs_from_text(options.crs);
    if (!plan.crs) {
      throw InputError(
          "{}: the layer \"{}\" has no coordinate reference system; put its .prj file "
          "beside it, or give one as in @source_crs EPSG:2154",
          source, plan.name);
    }
    choose_height_fields(plan, source, options);
  }
  return plans;
}

}  // namespace spokecity
