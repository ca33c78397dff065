#include "formats/import/layer_plan.h"

#include <fmt/format.h>
#include <ogr_api.h>

#include "formats/import/height_fields.h"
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
  return has_packed_tags(plan) || plan.schema == MapSchema::geofabrik ||
         !field_among(plan,
                      {"building", "highway", "natural", "leisure", "landuse", "power", "man_made"})
              .empty();
}

std::string names_of_layers(const std::vector<LayerPlan*>& plans) {
  std::vector<std::string_view> names;
  names.reserve(plans.size());
  for (const LayerPlan* plan : plans) names.emplace_back(plan->name);
  return list_of_choices(names);
}

/// Of 3D BAG's layers of solids, the more detailed has the higher rank; any other has 0.
int bag_model_rank(const LayerPlan& plan) {
  constexpr Names<3> names{"lod12_3d", "lod13_3d", "lod22_3d"};
  const auto found = find_name(plan.name, names);
  return found ? static_cast<int>(*found) + 1 : 0;
}

LayerPlan& building_layer(std::vector<LayerPlan>& plans, const std::string& source,
                          const MapDataOptions& options) {
  std::vector<LayerPlan*> left;
  left.reserve(plans.size());
  for (LayerPlan& plan : plans) left.push_back(&plan);
  if (left.empty()) {
    throw InputError(
        "{}: it has no layer with shapes; is it the right file? A table needs its polygons as WKT, "
        "in a column named geometry or WKT",
        source);
  }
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
  for (int rank = 3; rank > 0; --rank) {
    prefer([&](const LayerPlan& plan) { return bag_model_rank(plan) == rank; });
  }
  prefer([](const LayerPlan& plan) { return plan.kind == FeatureKind::building; });
  prefer([](const LayerPlan& plan) { return plan.kind == FeatureKind::none; });
  prefer([](const LayerPlan& plan) { return plan.name == "multipolygons"; });
  prefer([&](const LayerPlan& plan) { return !field_among(plan, {options.height_field}).empty(); });
  prefer([](const LayerPlan& plan) {
    return !find_height_fields(plan.fields, plan.schema, {}).height.empty();
  });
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
  const auto choose = [&](const std::string& given, const Message& option) -> std::string {
    if (given.empty() || (!plan.has_buildings && field_among(plan, {given}).empty())) return "";
    return given_field(plan, given, option, source);
  };
  plan.heights = find_height_fields(plan.fields, plan.schema,
                                    {.height_field = choose(options.height_field, "@height_field"),
                                     .ground_field = choose(options.ground_field, "@ground_field"),
                                     .levels_field = choose(options.levels_field, "@levels_field"),
                                     .height_unit = options.height_unit});
  if (plan.has_buildings && !plan.heights.height.empty() && !plan.heights.unit_is_known &&
      OSRIsProjected(plan.crs.get()) != 0 &&
      std::abs(OSRGetLinearUnits(plan.crs.get(), nullptr) - 1) > 1e-3) {
    throw InputError(
        "{}: its coordinates are not in metres, and it does not say what \"{}\" is in; "
        "give @height_unit m or ft",
        source, plan.heights.height);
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
    plan.schema = schema_of_layer(plan.name, plan.fields);
    plan.kind = kind_from_layer_name(plan);
    // Its layer of water holds glaciers too.
    if (plan.schema == MapSchema::geofabrik && plan.kind == FeatureKind::water) {
      plan.kind = FeatureKind::none;
    }
  }

  LayerPlan& buildings = building_layer(plans, source, options);
  buildings.has_buildings = true;
  // In a layer of all sorts, such as OpenStreetMap's, only the tags tell what is a building.
  const bool mixed = buildings.kind != FeatureKind::building &&
                     (has_packed_tags(buildings) || !field_among(buildings, {"building"}).empty());
  buildings.kind = mixed ? FeatureKind::none : FeatureKind::building;

  const bool is_bag = bag_model_rank(buildings) > 0;
  const bool has_ids = !field_among(buildings, {bag_id_field}).empty();
  for (LayerPlan& plan : plans) {
    plan.is_register = is_bag && has_ids && lower_case(plan.name) == "pand" &&
                       !field_among(plan, {bag_id_field}).empty();
  }
  std::ranges::stable_sort(plans, {}, &LayerPlan::is_register);

  std::vector<std::string> unused;
  std::erase_if(plans, [&](const LayerPlan& plan) {
    if (plan.has_buildings || plan.is_register) return false;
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
    const bool is_google = plan.schema == MapSchema::google ||
                           (plan.fields.size() == 5 && plan.fields.back() == "field_6");
    if (!plan.crs && is_google) plan.crs = crs_from_text("WGS84");
    if (!plan.crs) {
      throw InputError(
          "{}: the layer \"{}\" has no coordinate reference system; put its .prj file "
          "beside it, or give one as in @source_crs EPSG:2154, or EPSG:4326 for degrees",
          source, plan.name);
    }
    choose_height_fields(plan, source, options);
  }
  return plans;
}

}  // namespace spokecity
