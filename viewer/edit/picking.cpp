#include "viewer/edit/picking.h"

#include <algorithm>
#include <ranges>

#include "world/city_limits.h"
#include "world/solids.h"

namespace spokecity {
namespace {

constexpr double longest_ray = 4 * widest_extent;

/// A box round a footprint that costs no trigonometry or allocation.
Box2 loose_bounds(const Footprint& footprint) {
  const auto* box = std::get_if<Rectangle>(&footprint);
  if (box == nullptr) return bounds_of(std::get<Polygon>(footprint));
  return grown(Box2(box->center), (box->width + box->depth) / 2);
}

bool covers(const Footprint& footprint, const Vec2& place) {
  return loose_bounds(footprint).contains(place) && contains(outline_of(footprint), place);
}

/// Of a ball that about covers the target.
double target_reach(const Target& target) {
  return std::array{target.radius, 5.0, 2.2, 0.9}[static_cast<std::size_t>(target.kind)];
}

/// A road, water or flat block, in the order in which they cover one another.
Id pick_on_ground(const City& city, const Vec2& place, double slack) {
  for (const Road& road : city.roads) {
    if (distance_to(road.points, place) <= std::max(half_span_of(road), slack)) {
      return road.id;
    }
  }
  for (const Water& water : city.waters) {
    if (contains(water.outline, place)) return water.id;
  }
  for (const FlatBuilding& flat : std::views::reverse(city.flat_buildings)) {
    if (covers(flat.footprint, place)) return flat.id;
  }
  return 0;
}

/// How far along a ray it enters a solid, if it does within `range`.
std::optional<double> range_to_solid(const Solid& solid, const Vec3& eye, const Vec3& direction,
                                     double range) {
  std::optional<double> nearest;
  const auto note = [&](double candidate) {
    if (candidate > 0 && candidate < nearest.value_or(range)) nearest = candidate;
  };
  const Vec2 from = plan_of(eye);
  const Vec2 along = plan_of(direction);
  const double descent = solid.top.gradient.dot(along) - direction.z();
  if (descent > 0) {
    const double to_top = (eye.z() - solid.top.at(from)) / descent;
    if (contains(solid.footprint, Vec2(from + to_top * along))) note(to_top);
  }
  for_each_edge(solid.footprint, [&](const Vec2& a, const Vec2& b) {
    const double facing = cross(along, b - a);
    if (facing >= 0) return;  // The inside is left of the edge, so the ray would be leaving.
    const double to_wall = cross(a - from, b - a) / facing;
    const double share = cross(a - from, along) / facing;
    const Vec3 point = eye + to_wall * direction;
    const bool on_wall = point.z() >= solid.bottom && point.z() <= solid.top.at(plan_of(point));
    if (share >= 0 && share <= 1 && on_wall) note(to_wall);
  });
  return nearest;
}

}  // namespace

std::optional<Vec3> ground_along(const Terrain& terrain, const Vec3& eye, const Vec3& direction) {
  const auto clearance = [&](double range) {
    const Vec3 point = eye + range * direction;
    return point.z() - terrain.height_at(plan_of(point));
  };
  double above = 0;
  double below = 0;
  while (clearance(below) > 0) {
    if (below > longest_ray) return std::nullopt;
    above = below;
    below += std::max({0.3 * clearance(below), 0.002 * below, 0.5});
  }
  for (int halving = 0; halving < 32; ++halving) {
    const double middle = (above + below) / 2;
    (clearance(middle) > 0 ? above : below) = middle;
  }
  return eye + below * direction;
}

Id pick_from_above(const City& city, const PosedTargets& moving, const Vec2& place, double slack) {
  Id target = 0;
  double nearest = longest_ray;
  for (std::size_t i = 0; i < moving.poses.size(); ++i) {
    const double distance = (plan_of(moving.poses[i].position) - place).norm();
    if (distance > std::max(target_reach(moving.targets[i]), slack) || distance >= nearest)
      continue;
    nearest = distance;
    target = target_instance(i);
  }
  if (target != 0) return target;
  for (const Building& building : std::views::reverse(city.buildings)) {
    if (covers(building.body.footprint, place)) return building.id;
  }
  for (const Wall& wall : city.walls) {
    if (distance_to(wall.points, place) <= std::max(wall.width / 2, slack)) return wall.id;
  }
  for (const Tree& tree : city.trees) {
    if ((tree.position - place).norm() <= tree.radius) return tree.id;
  }
  return pick_on_ground(city, place, slack);
}

std::optional<Pick> pick_along(const World& world, const PosedTargets& moving, const Vec3& eye,
                               const Vec3& direction) {
  const std::optional<Vec3> ground = ground_along(world.terrain, eye, direction);
  double range = ground ? (*ground - eye).norm() : longest_ray;
  const Vec2 from = plan_of(eye);
  const Vec2 to = plan_of(eye + range * direction);
  Id id = 0;
  const auto try_object = [&](const auto& object, const Box2& box) {
    if (distance_to_segment(box.center(), from, to) > box.diagonal().norm() / 2) return;
    for (const Solid& solid : solids_of(object, world.terrain)) {
      if (const auto nearer = range_to_solid(solid, eye, direction, range)) {
        range = *nearer;
        id = object.id;
      }
    }
  };
  const City& city = world.city;
  for (const Building& each : city.buildings) try_object(each, loose_bounds(each.body.footprint));
  for (const Tree& each : city.trees) try_object(each, grown(Box2(each.position), each.radius));
  for (const Wall& each : city.walls) try_object(each, grown(bounds_of(each.points), each.width));
  for (std::size_t i = 0; i < moving.poses.size(); ++i) {
    const bool stands = moving.targets[i].kind != TargetKind::sphere;
    const Vec3 offset = moving.poses[i].position + Vec3(0, 0, stands ? 0.9 : 0) - eye;
    const double ahead = offset.dot(direction);
    const double reach = std::max(target_reach(moving.targets[i]), 0.004 * ahead);
    if (ahead > 0 && ahead - reach < range && offset.cross(direction).norm() <= reach) {
      range = std::max(ahead - reach, 0.0);
      id = target_instance(i);
    }
  }
  if (id != 0) return Pick{id, eye + range * direction};
  if (!ground) return std::nullopt;
  return Pick{pick_on_ground(city, plan_of(*ground), 0), *ground};
}

bool is_indoors(const City& city, const Vec2& place, double height) {
  return std::ranges::any_of(city.buildings, [&](const Building& building) {
    return building.body.height >= height && covers(building.body.footprint, place);
  });
}

std::optional<RoadPlace> nearest_road(const City& city, const Vec2& place, double within) {
  std::optional<RoadPlace> best;
  for (const Road& road : city.roads) {
    for (std::size_t i = 1; i < road.points.size(); ++i) {
      const Vec2& from = road.points[i - 1];
      const Vec2& to = road.points[i];
      const Vec2 foot = from + nearest_fraction(place, from, to) * (to - from);
      if ((foot - place).norm() >= within) continue;
      within = (foot - place).norm();
      best = {&road, {foot, (to - from).normalized()}};
    }
  }
  return best;
}

}  // namespace spokecity
