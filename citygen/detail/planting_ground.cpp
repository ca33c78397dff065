#include "citygen/detail/planting_ground.h"

#include <oneapi/tbb/parallel_invoke.h>

#include "world/street_network.h"

namespace spokecity {

PlantingGround::PlantingGround(const City& city) {
  const auto add_built = [&] {
    for (const Building& building : city.buildings) {
      built_.add_shape(outline_of(building.body.footprint), 0.1);
    }
    for (const Wall& wall : city.walls) built_.add_line(wall.points, wall.width);
  };
  const auto add_ground = [&] {
    const auto keep_off = [&](const Polygon& outline) {
      unplanted_.add_edges(outline, 0);
      unplanted_insides_.add(outline);
    };
    for (const Water& water : city.waters) keep_off(water.outline);
    flat_ids_.reserve(city.flat_buildings.size());
    for (auto flat = city.flat_buildings.rbegin(); flat != city.flat_buildings.rend(); ++flat) {
      const Polygon outline = outline_of(flat->footprint);
      if (texture_of(*flat) == "car-park") keep_off(outline);
      flats_.add(outline);
      flat_ids_.push_back(flat->id);
    }
  };
  tbb::parallel_invoke(add_built, add_ground, [&] {
    for (const Road& road : city.roads) add_road(road);
  });
}

void PlantingGround::add_road(const Road& road) {
  constexpr double walking_room = 0.6;
  streets_.add(road.points, half_span_of(road));
  ways_.add(road.points, road.width / 2);
  const bool paved = road.type != RoadType::path && road.pavement > 0;
  if (paved) {
    for (const double side : {-1, 1}) {
      ways_.add(offset_line(road.points, side * walking_offset(road)), walking_room);
    }
  }
  for (std::size_t i = 1; i < road.points.size(); ++i) {
    const Vec2& from = road.points[i - 1];
    const Vec2& to = road.points[i];
    if (!road.rise.empty() && (road.rise[i - 1] > 0 || road.rise[i] > 0)) {
      decks_.add({from, to}, half_span_of(road) + 0.5);
    }
    if (!paved || from == to) continue;
    for (const Box2& box : boxes_along(from, to, half_span_of(road))) {
      pavement_boxes_.add(box);
      pavement_of_box_.push_back(pavements_.size());
    }
    pavements_.push_back({road.id, from, to, half_span_of(road)});
  }
}

std::optional<PlantingGround::Kerbside> PlantingGround::kerb_beside(const Vec2& point) const {
  for (const std::size_t box : pavement_boxes_.find(Box2(point))) {
    const auto& [road, from, to, reach] = pavements_[pavement_of_box_[box]];
    if (distance_to_segment(point, from, to) < reach) {
      return Kerbside{road, (to - from).normalized()};
    }
  }
  return std::nullopt;
}

bool PlantingGround::is_unbuilt(const Tree& tree) const {
  return built_.is_clear(tree.position, tree.radius) && !is_under_deck(tree) &&
         !unplanted_insides_.holds(tree.position);
}

bool PlantingGround::has_room_for(const Tree& tree) const {
  return !streets_.covers(tree.position, tree.radius) && is_unbuilt(tree) &&
         unplanted_.is_clear(tree.position, tree.radius);
}

bool PlantingGround::has_room_at_kerb(const Tree& tree) const {
  constexpr double trunk_room = 0.4;
  return !ways_.covers(tree.position, trunk_room) && is_unbuilt(tree);
}

bool PlantingGround::is_uppermost(const FlatBuilding& flat, const Vec2& point) const {
  const auto found = flats_.find(point);
  return found && flat_ids_[*found] == flat.id;
}

}  // namespace spokecity
