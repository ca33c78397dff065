#include "citygen/detail/renew_detail.h"

#include <algorithm>
#include <map>

#include "world/base/disjoint_sets.h"
#include "world/geometry/box_index.h"
#include "world/geometry/polygon_ops.h"
#include "world/props/prop_models.h"

namespace spokecity {
namespace {

/// In metres: across a border road and its far pavement.
constexpr double renewed_margin = 12;

bool is_within_any(const Polygons& shapes, const Vec2& point) {
  return std::ranges::any_of(shapes, [&](const Polygon& shape) { return contains(shape, point); });
}

bool prop_reaches(const Prop& prop, const Polygons& region, const Box2& bounds) {
  // A jib is about as long as its crane is tall.
  if (!grown(bounds, 2 * height_of(prop) + 10).intersects(bounds_of(prop.points))) return false;
  if (prop.points.size() > 1) return !line_inside(prop.points, region).empty();
  return std::ranges::any_of(footprint_of(prop), [&](const Polygon& piece) {
    return std::ranges::any_of(piece.outer,
                               [&](const Vec2& corner) { return is_within_any(region, corner); });
  });
}

/// Joins the props of these classes that have points within `reach` of each other.
void link_props(const std::vector<Prop>& props, std::initializer_list<SemanticClass> classes,
                double reach, DisjointSets& groups) {
  BoxIndex index;
  std::vector<std::size_t> owners;
  for (std::size_t i = 0; i < props.size(); ++i) {
    if (std::ranges::count(classes, model_of(props[i]).semantic) == 0) continue;
    for (const Vec2& point : props[i].points) {
      for (const std::size_t near : index.find(grown(Box2(point), reach)))
        groups.join(i, owners[near]);
      index.add(Box2(point));
      owners.push_back(i);
    }
  }
}

/// Whether each prop, or one that it works with, reaches the region.
std::vector<bool> props_renewed_by(const std::vector<Prop>& props, const Polygons& region) {
  DisjointSets groups(props.size());
  link_props(props, {SemanticClass::signal}, 45, groups);
  link_props(props, {SemanticClass::wire, SemanticClass::pole}, 3, groups);
  link_props(props, {SemanticClass::wire, SemanticClass::tower}, 15, groups);
  Box2 bounds;
  for (const Polygon& shape : region) bounds.extend(bounds_of(shape));
  std::vector<bool> renewed(props.size());
  for (std::size_t i = 0; i < props.size(); ++i) {
    if (prop_reaches(props[i], region, bounds)) renewed[groups.root_of(i)] = true;
  }
  for (std::size_t i = 0; i < props.size(); ++i) renewed[i] = renewed[groups.root_of(i)];
  return renewed;
}

/// The old props that stay, and the fresh ones that take the others' place. One that was placed
/// again just as it was keeps its id.
std::vector<Prop> merged_props(std::vector<Prop> props, std::vector<Prop> fresh,
                               const Polygons& region) {
  const std::size_t old_count = props.size();
  std::ranges::move(fresh, std::back_inserter(props));
  const std::vector<bool> renewed = props_renewed_by(props, region);

  std::multimap<std::pair<double, double>, std::size_t> fresh_at;
  BoxIndex index;
  Polygons taken;
  for (std::size_t i = old_count; i < props.size(); ++i) {
    props[i].id = 0;
    fresh_at.emplace(std::pair(props[i].points[0].x(), props[i].points[0].y()), i);
    if (!renewed[i] || model_of(props[i]).form == PropForm::span) continue;
    for (Polygon& piece : footprint_of(props[i]))
      index.add(bounds_of(taken.emplace_back(std::move(piece))));
  }
  const auto in_the_way = [&](const Polygon& piece) {
    return std::ranges::any_of(index.find(bounds_of(piece)), [&](std::size_t other) {
      return !intersection_of({piece}, {taken[other]}).empty();
    });
  };

  std::vector<Prop> merged;
  std::vector<bool> repeated(props.size());
  for (std::size_t i = 0; i < old_count; ++i) {
    Prop nameless = props[i];
    nameless.id = 0;
    const auto [first, last] =
        fresh_at.equal_range({nameless.points[0].x(), nameless.points[0].y()});
    const auto same = std::find_if(
        first, last, [&](const auto& entry) { return props[entry.second] == nameless; });
    if (same != last) {
      repeated[same->second] = true;
    } else if (renewed[i] || (model_of(nameless).form != PropForm::span &&
                              std::ranges::any_of(footprint_of(nameless), in_the_way))) {
      continue;
    }
    merged.push_back(props[i]);
  }
  for (std::size_t i = old_count; i < props.size(); ++i) {
    if (renewed[i] && !repeated[i]) merged.push_back(std::move(props[i]));
  }
  return merged;
}

}  // namespace

void renew_detail(World& world, const std::vector<Id>& neighborhoods,
                  const DetailRequest& request) {
  City& city = world.city;
  Polygons outlines;
  for (const Neighborhood& area : city.neighborhoods) {
    if (std::ranges::count(neighborhoods, area.id) > 0) outlines.push_back(area.outline);
  }
  std::vector<Prop> old_props = std::exchange(city.props, {});
  std::vector<Prop> fresh;
  if (city.detail == CityDetail::full) {
    // The stages work on a whole city, so they get a copy, and only these areas are taken from it.
    const auto tree_inside = [&](const Tree& tree) {
      return is_within_any(outlines, tree.position);
    };
    const auto flat_inside = [&](const FlatBuilding& flat) {
      return is_within_any(outlines, centroid_of(outline_of(flat.footprint).outer));
    };
    std::erase_if(city.trees,
                  [&](const Tree& tree) { return tree.neighborhood == 0 && tree_inside(tree); });
    std::erase_if(city.flat_buildings, [&](const FlatBuilding& flat) {
      return flat.neighborhood == 0 && flat_inside(flat);
    });
    World copy = world;
    std::erase_if(copy.city.trees, std::not_fn(tree_inside));
    vary_trees(copy, request);
    std::erase_if(city.trees, tree_inside);
    std::ranges::copy_if(copy.city.trees, std::back_inserter(city.trees), tree_inside);
    copy.city.trees = city.trees;
    const Id first_new = next_free_id(city);
    for (const auto stage : {place_signals, place_props, dress_facades, furnish_roofs}) {
      assign_missing_ids(copy.city);
      stage(copy, request);
    }
    for (FlatBuilding& flat : copy.city.flat_buildings) {
      if ((flat.id != 0 && flat.id < first_new) || !flat_inside(flat)) continue;
      flat.id = 0;
      city.flat_buildings.push_back(std::move(flat));
    }
    fresh = std::move(copy.city.props);
  }
  city.props =
      merged_props(std::move(old_props), std::move(fresh), buffered(outlines, renewed_margin));
  assign_missing_ids(city);
}

}  // namespace spokecity
