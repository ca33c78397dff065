#include "world/city.h"

#include <algorithm>
#include <cmath>

#include "world/base/input_error.h"
#include "world/props/prop_models.h"

namespace spokecity {

LatLon to_microdegrees(const LatLon& place) {
  const auto rounded = [](double angle) { return std::round(angle * 1e6) / 1e6 + 0.0; };
  return {rounded(place.latitude), rounded(place.longitude)};
}

void sort_by_ids(City& city) {
  for_each_list_member([&](auto list) {
    const auto id_of = [](const auto& object) { return object.id; };
    if (!std::ranges::is_sorted(city.*list, {}, id_of)) std::ranges::sort(city.*list, {}, id_of);
  });
}

Id next_free_id(const City& city) {
  Id greatest = 0;
  for_each_list_member([&](auto list) {
    for (const auto& object : city.*list) greatest = std::max(greatest, object.id);
  });
  return greatest + 1;
}

void assign_missing_ids(City& city) {
  Id next = next_free_id(city);
  for_each_list_member([&](auto list) {
    for (auto& object : city.*list) {
      if (object.id == 0) object.id = next++;
    }
  });
  if (next > greatest_id + 1) {
    throw InputError("the city needs ids above {}; use fewer objects or lower ids", greatest_id);
  }
}

Box2 extent_of(const City& city) {
  Box2 box = city.bounds();
  for (const Road& road : city.roads) {
    box.extend(grown(bounds_of(road.points), half_span_of(road)));
  }
  for (const Building& building : city.buildings) {
    box.extend(bounds_of(outline_of(building.body.footprint)));
  }
  for (const FlatBuilding& flat : city.flat_buildings) {
    box.extend(bounds_of(outline_of(flat.footprint)));
  }
  for (const Tree& tree : city.trees) box.extend(grown(Box2(tree.position), tree.radius));
  for (const Water& water : city.waters) box.extend(bounds_of(water.outline));
  for (const Wall& wall : city.walls) box.extend(grown(bounds_of(wall.points), wall.width));
  for (const Prop& prop : city.props) {
    // Most are too far from the edge to matter.
    if (box.contains(grown(bounds_of(prop.points), std::max(prop.height * 3, 50.0)))) continue;
    for (const Polygon& shape : footprint_of(prop)) box.extend(bounds_of(shape));
  }
  return box;
}

double tallest_building(const City& city) {
  double tallest = 0;
  for (const Building& building : city.buildings) tallest = std::max(tallest, building.body.height);
  return tallest;
}

}  // namespace spokecity
