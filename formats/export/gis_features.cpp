#include "formats/export/gis_features.h"

#include <algorithm>

#include "formats/text/table_numbers.h"
#include "world/props/prop_models.h"
#include "world/solids.h"

namespace spokecity {
namespace {

GisField text_field(const char* name) {
  return {name, GisType::text};
}
GisField real_field(const char* name) {
  return {name, GisType::real};
}
GisField integer_field(const char* name) {
  return {name, GisType::integer};
}

GisValue text_or_absent(std::string_view text) {
  return text.empty() ? GisValue() : text;
}
GisValue number_or_absent(const std::optional<double>& number) {
  return number ? *number : GisValue();
}

/// A layer whose features start with their objects' ids and neighborhoods.
template <typename Object, typename Describe>
GisLayer object_layer(const char* name, GisShape shape, std::vector<GisField> fields,
                      const std::vector<Object>& objects, Describe describe) {
  fields.insert(fields.begin(), {integer_field("id"), integer_field("neighborhood")});
  return {name, shape, std::move(fields), objects.size(), [&objects, describe](std::size_t index) {
            const Object& object = objects[index];
            GisFeature feature = describe(object);
            feature.values.insert(
                feature.values.begin(),
                {object.id, object.neighborhood != 0 ? object.neighborhood : GisValue()});
            return feature;
          }};
}

std::vector<GisField> with_volume_fields(std::vector<GisField> fields) {
  fields.insert(fields.end(),
                {real_field("base"), real_field("top"), real_field("height"),
                 real_field("min_height"), text_field("roof"), real_field("roof_height"),
                 text_field("texture"), text_field("roof_texture")});
  return fields;
}

GisFeature volume_feature(std::vector<GisValue> values, const Volume& volume, double base) {
  values.insert(values.end(),
                {to_thousandth(base), to_thousandth(base + volume.height), volume.height,
                 volume.min_height, name_of(volume.roof, roof_shape_names), volume.roof_height,
                 text_or_absent(volume.texture), text_or_absent(volume.roof_texture)});
  return {outline_of(volume.footprint), std::move(values)};
}

GisLayer building_parts_layer(const World& world) {
  std::vector<std::pair<const Building*, const Volume*>> parts;
  for (const Building& building : world.city.buildings) {
    for (const Volume& part : building.parts) parts.emplace_back(&building, &part);
  }
  return {"building_parts", GisShape::polygon, with_volume_fields({integer_field("building")}),
          parts.size(), [&world, parts](std::size_t index) {
            const auto [building, part] = parts[index];
            return volume_feature({building->id}, *part, base_of(*building, world.terrain));
          }};
}

GisLayer neighborhoods_layer(const City& city) {
  return {"neighborhoods",
          GisShape::polygon,
          {integer_field("id"), text_field("name"), text_field("type"), real_field("elevation"),
           real_field("affluence"), real_field("desirability")},
          city.neighborhoods.size(),
          [&city](std::size_t index) {
            const Neighborhood& each = city.neighborhoods[index];
            GisFeature feature{{},
                               {each.id, text_or_absent(each.name), text_or_absent(each.type),
                                number_or_absent(each.elevation), number_or_absent(each.affluence),
                                number_or_absent(each.desirability)}};
            if (!each.outline.outer.empty()) feature.geometry = oriented(each.outline);
            return feature;
          }};
}

/// Only a city with one-way roads or bridges has their fields.
GisLayer roads_layer(const City& city) {
  const bool detailed = std::ranges::any_of(
      city.roads, [](const Road& road) { return road.one_way || !road.rise.empty(); });
  std::vector fields{text_field("name"), text_field("type"), real_field("width"),
                     real_field("pavement")};
  if (detailed) {
    fields.insert(fields.end(),
                  {integer_field("one_way"), integer_field("bridge"), real_field("rise")});
  }
  return object_layer("roads", GisShape::line, std::move(fields), city.roads, [](const Road& road) {
    const double rise = road.rise.empty() ? 0 : std::ranges::max(road.rise);
    return GisFeature{road.points,
                      {text_or_absent(road.name), name_of(road.type, road_type_names), road.width,
                       road.pavement, Id{road.one_way}, Id{rise > 0}, rise}};
  });
}

GisLayer trees_layer(const World& world) {
  std::vector fields{text_field("kind"), real_field("base"), real_field("height"),
                     real_field("radius")};
  if (world.city.detail == CityDetail::full) fields.push_back(text_field("species"));
  return object_layer(
      "trees", GisShape::point, std::move(fields), world.city.trees, [&world](const Tree& tree) {
        return GisFeature{tree.position,
                          {name_of(tree.kind, tree_kind_names),
                           to_thousandth(world.terrain.height_at(tree.position)), tree.height,
                           tree.radius, name_of(tree.species, tree_species_names)}};
      });
}

/// A table holds one shape, so those that stand at a point are apart from those along a line.
GisLayer props_layer(const World& world, GisShape shape) {
  const bool standing = shape == GisShape::point;
  std::vector<const Prop*> props;
  for (const Prop& prop : world.city.props) {
    if ((prop.points.size() == 1) == standing) props.push_back(&prop);
  }
  std::vector fields{integer_field("id"),      integer_field("neighborhood"),
                     text_field("class"),      text_field("model"),
                     integer_field("variant"), text_field("color"),
                     real_field("height"),     real_field("lift")};
  if (standing) fields.insert(fields.end(), {real_field("base"), real_field("heading")});
  return {standing ? "props" : "line_props", shape, std::move(fields), props.size(),
          [&world, props](std::size_t index) {
            const Prop& prop = *props[index];
            const PropModel& model = model_of(prop);
            GisFeature feature{
                prop.points,
                {prop.id, prop.neighborhood != 0 ? prop.neighborhood : GisValue(),
                 name_of(model.semantic, semantic_class_names), model.name, prop.variant,
                 color_text(prop.color.value_or(model.color)), to_thousandth(height_of(prop)),
                 prop.lift, to_thousandth(world.terrain.height_at(prop.points[0]) + prop.lift),
                 compass_degrees(pi / 2 - prop.rotation)}};
            if (prop.points.size() == 1) feature.geometry = prop.points[0];
            return feature;
          }};
}

GisLayer tracks_layer(const MovingTargets& targets) {
  const std::size_t samples = targets.empty() ? 0 : targets[0].track.size();
  return {"tracks",
          GisShape::point,
          {integer_field("target"), text_field("kind"), real_field("time"), real_field("up"),
           real_field("heading")},
          targets.size() * samples,
          [&targets, samples](std::size_t index) {
            const MovingTarget& moving = targets[index / samples];
            const auto& [time, pose] = moving.track[index % samples];
            return GisFeature{plan_of(pose.position),
                              {static_cast<Id>(index / samples + 1),
                               name_of(moving.target.kind, target_kind_names), time,
                               to_thousandth(pose.position.z()), compass_degrees(pose.heading)}};
          }};
}

/// For features that are not objects of the city. Their ids count on from `next`.
GisLayer with_fresh_ids(GisLayer layer, Id& next) {
  layer.fields.push_back(integer_field("id"));
  layer.feature = [describe = std::move(layer.feature), first = next](std::size_t index) {
    GisFeature feature = describe(index);
    feature.values.emplace_back(static_cast<Id>(first + index));
    return feature;
  };
  next += layer.size;
  return layer;
}

}  // namespace

std::vector<GisLayer> gis_layers(const World& world, const MovingTargets& targets) {
  const City& city = world.city;
  const GisField name = text_field("name");
  const GisField texture = text_field("texture");
  std::vector<GisLayer> layers{
      object_layer("buildings", GisShape::polygon, with_volume_fields({name, text_field("use")}),
                   city.buildings,
                   [&world](const Building& each) {
                     return volume_feature({text_or_absent(each.name), text_or_absent(each.use)},
                                           each.body, base_of(each, world.terrain));
                   }),
      roads_layer(city), neighborhoods_layer(city)};

  const auto add_if_any = [&](GisLayer layer) {
    if (layer.size > 0) layers.push_back(std::move(layer));
  };
  Id next_id = next_free_id(city);
  add_if_any(with_fresh_ids(building_parts_layer(world), next_id));
  add_if_any(object_layer("flat_buildings", GisShape::polygon, {texture}, city.flat_buildings,
                          [](const FlatBuilding& each) {
                            return GisFeature{outline_of(each.footprint),
                                              {text_or_absent(each.texture)}};
                          }));
  add_if_any(trees_layer(world));
  add_if_any(object_layer("water", GisShape::polygon, {name}, city.waters, [](const Water& each) {
    return GisFeature{oriented(each.outline), {text_or_absent(each.name)}};
  }));
  add_if_any(object_layer(
      "walls", GisShape::line, {real_field("width"), real_field("height"), texture}, city.walls,
      [](const Wall& each) {
        return GisFeature{each.points, {each.width, each.height, text_or_absent(each.texture)}};
      }));
  add_if_any(object_layer("places", GisShape::point, {name}, city.places, [](const Place& each) {
    return GisFeature{each.position, {text_or_absent(each.name)}};
  }));
  add_if_any(props_layer(world, GisShape::point));
  add_if_any(props_layer(world, GisShape::line));
  add_if_any(with_fresh_ids(tracks_layer(targets), next_id));
  return layers;
}

}  // namespace spokecity
