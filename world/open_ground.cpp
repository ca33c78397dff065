#include "world/open_ground.h"

#include <algorithm>

#include "world/far_water.h"

namespace spokecity {

OpenGround::OpenGround(const World& world, const std::vector<Solid>& solids)
    : world_(&world), solids_(&solids) {
  for (const Solid& solid : solids) solid_index_.add(bounds_of(solid.footprint));
  for (const Water& water : world.city.waters) water_index_.add(bounds_of(water.outline));
  for (const Road& road : world.city.roads) {
    if (road.type != RoadType::path) carriageways_.add(road.points, road.width / 2);
  }
}

const Solid* OpenGround::solid_near(const Vec2& point, double radius) const {
  for (const std::size_t index : solid_index_.find(grown(Box2(point), radius))) {
    const Solid& solid = (*solids_)[index];
    if (distance_to(solid.footprint, point) <= radius) return &solid;
  }
  return nullptr;
}

bool OpenGround::near_water(const Vec2& point, double radius) const {
  if (touches_far_water(world_->terrain, grown(Box2(point), radius))) return true;
  return std::ranges::any_of(water_index_.find(grown(Box2(point), radius)), [&](std::size_t index) {
    return distance_to(world_->city.waters[index].outline, point) <= radius;
  });
}

bool OpenGround::near_traffic(const Vec2& point, double radius) const {
  return carriageways_.covers(point, radius);
}

std::optional<std::string> OpenGround::obstacle_near(const Vec2& point, double radius) const {
  if (const Solid* solid = solid_near(point, radius)) return describe_solid(*solid, world_->city);
  if (near_water(point, radius)) return "water";
  return {};
}

bool OpenGround::is_open(const Vec2& point, double radius) const {
  return solid_near(point, radius) == nullptr && !near_water(point, radius);
}

std::optional<Vec2> nearest_accepted(const Vec2& center, double step, double reach,
                                     const std::function<bool(const Vec2&)>& accept) {
  if (accept(center)) return center;
  for (int circle = 1; circle * step <= reach; ++circle) {
    const int count = 6 * circle;
    for (int i = 0; i < count; ++i) {
      const Vec2 exact = center + circle * step * rotation_vector(2 * pi * i / count);
      Vec2 point = (exact.array() * 100).round() / 100 + 0.0;
      if (accept(point)) return point;
    }
  }
  return {};
}

}  // namespace spokecity
