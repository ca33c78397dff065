#include "figures/map/map_features.h"

#include "figures/map/charted_obstacles.h"
#include "world/solids.h"

namespace spokecity {

void MapFeatures::add(const City& city) {
  for (const Neighborhood& area : city.neighborhoods) {
    if (!area.outline.outer.empty()) neighborhoods.add(area, bounds_of(area.outline));
  }
  for (const Road& road : city.roads) roads.add(road, grown(bounds_of(road.points), road.width));
  for (const Building& building : city.buildings) {
    const Polygon outline = outline_of(building.body.footprint);
    const Box2 box = bounds_of(outline);
    BuildingPlan plan{building.id, {}, box.center(), area_of(outline), building.body.height};
    for (const Volume& volume : volumes_of(building)) {
      plan.volumes.emplace_back(volume.footprint, volume.height);
    }
    buildings.add(std::move(plan), box);
  }
  for (const FlatBuilding& flat : city.flat_buildings) {
    flat_buildings.add(flat, bounds_of(outline_of(flat.footprint)));
  }
  for (const Tree& tree : city.trees) trees.add(tree, grown(Box2(tree.position), tree.radius));
  for (const Water& water : city.waters) waters.add(water, bounds_of(water.outline));
  for (const Wall& wall : city.walls) walls.add(wall, grown(bounds_of(wall.points), wall.width));
  for (const Place& place : city.places) places.add(place, Box2(place.position));
  for (const Prop& prop : city.props) {
    (is_charted_obstacle(prop) ? obstacles : street_props).add(prop, loose_bounds_of(prop));
  }
}

void MapFeatures::remove(const City& city) {
  const auto remove_all = [](auto& index, const auto& objects) {
    for (const auto& object : objects) index.remove(object.id);
  };
  remove_all(neighborhoods, city.neighborhoods);
  remove_all(roads, city.roads);
  remove_all(buildings, city.buildings);
  remove_all(flat_buildings, city.flat_buildings);
  remove_all(trees, city.trees);
  remove_all(waters, city.waters);
  remove_all(walls, city.walls);
  remove_all(places, city.places);
  remove_all(obstacles, city.props);
  remove_all(street_props, city.props);
}

}  // namespace spokecity
