#include "world/city.h"

#include <algorithm>
#include <cmath>

#include "world/input_error.h"

namespace spokecity {

LatLon to_microdegrees(const LatLon& place) {
  const auto rounded = [](double angle) { return std::round(angle * 1e6) / 1e6 + 0.0; };
  return {rounded(place.latitude), rounded(place.longitude)};
}

Id next_free_id(const City& city) {
  Id greatest = 0;
  const auto scan = [&](const auto& objects) {
    for (const auto& object : objects) greatest = std::max(greatest, object.id);
  };
  scan(city.neighborhoods);
  for_each_object_list(city, scan);
  return greatest + 1;
}

void assign_missing_ids(City& city) {
  Id next = next_free_id(city);
  const auto assign = [&](auto& objects) {
    for (auto& object : objects) {
      if (object.id == 0) object.id = next++;
    }
  };
  assign(city.neighborhoods);
  for_each_object_list(city, assign);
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
  return box;
}

}  // namespace spokecity
