#include "citygen/detail/outskirts/countryside.h"

#include "world/far_water.h"

namespace spokecity {

Countryside::Countryside(World& world, const DetailRequest& request)
    : world(world), request(request), waterside(world.city.waters) {
  const City& city = world.city;
  const Box2 core = grown(city.bounds(), -exit_depth - 100);
  for (const Road& road : city.roads) {
    if (!core.contains(bounds_of(road.points))) roads.add_line(road.points, half_span_of(road));
  }
  for (const Building& building : city.buildings) {
    Polygon outline = outline_of(building.body.footprint);
    if (!core.contains(bounds_of(outline))) built.add_shape(std::move(outline), 0.5);
  }
  for (const Wall& wall : city.walls) built.add_line(wall.points, wall.width);
}

bool Countryside::is_dry(const Vec2& center, double radius) const {
  return waterside.is_dry(center, radius) &&
         !touches_far_water(world.terrain, grown(Box2(center), radius));
}

void Countryside::add_road(Road road) {
  roads.add_line(road.points, half_span_of(road));
  world.city.roads.push_back(std::move(road));
}

void Countryside::add_tree(const Vec2& point, double height, TreeKind kind) {
  height = std::floor(std::min(height, request.max_height) * 10) / 10;
  const double radius = std::round(height * (kind == TreeKind::conifer ? 2.2 : 3.6)) / 10;
  world.city.trees.push_back({0, 0, to_millimetre(point), height, radius, kind});
}

}  // namespace spokecity
