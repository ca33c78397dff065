#include "viewer/edit/picking.h"

#include <algorithm>
#include <ranges>

#include "figures/map/charted_obstacles.h"
#include "world/city_limits.h"
#include "world/decks.h"
#include "world/prism_view.h"
#include "world/solids.h"

namespace spokecity {
namespace {

constexpr double longest_ray = 4 * widest_extent;

/// No prop reaches further from its points, in metres.
constexpr double widest_prop = 500;

/// What a ray may miss a small thing by, for each metre of its range.
constexpr double aiming_slack = 0.004;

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
  const std::array<double, target_kind_names.size()> reaches{target.radius, 5, 2.2, 0.9,
                                                             2.7,           4, 1.1, 0.9};
  return reaches[static_cast<std::size_t>(target.kind)];
}

/// A road, water or flat block, in the order in which they cover one another.
Id pick_on_ground(const City& city, const Vec2& place, double slack) {
  for (const Road& road : city.roads) {
    const auto beside = [&](const Polyline& line) {
      return distance_to(line, place) <= std::max(half_span_of(road), slack);
    };
    if (beside(road.points) && std::ranges::any_of(ground_stretches_of(road), beside))
      return road.id;
  }
  for (const Water& water : city.waters) {
    if (contains(water.outline, place)) return water.id;
  }
  for (const FlatBuilding& flat : std::views::reverse(city.flat_buildings)) {
    if (covers(flat.footprint, place)) return flat.id;
  }
  return 0;
}

/// The convex solid, `margin` metres larger on every side.
Solid fattened_solid(Solid solid, double margin) {
  const Ring ring = solid.footprint.outer;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Vec2 before = left_of((ring[(i + ring.size() - 1) % ring.size()] - ring[i]).normalized());
    const Vec2 after = left_of((ring[i] - ring[(i + 1) % ring.size()]).normalized());
    solid.footprint.outer[i] += margin * (before + after) / std::max(1 + before.dot(after), 0.5);
  }
  solid.bottom -= margin;
  solid.top.height += margin;
  return solid;
}

/// The nearest within reach. Street props count only where the map is fine enough to show them.
Id pick_prop_from_above(const City& city, const Vec2& place, double slack) {
  Id id = 0;
  double nearest = INFINITY;
  for (const Prop& prop : city.props) {
    if (!grown(bounds_of(prop.points), widest_prop + slack).contains(place) ||
        !grown(loose_bounds_of(prop), slack).contains(place)) {
      continue;
    }
    const bool charted = is_charted_obstacle(prop);
    if (!charted && slack > 8) continue;
    for (const Polygon& piece : footprint_of(prop)) {
      // A pole goes before the wires that hang on it.
      const double distance = distance_to(piece, place);
      const double rank = distance + (prop.points.size() > 1 ? slack : 0);
      if (distance > (charted ? slack : std::min(slack, 1.0)) || rank >= nearest) continue;
      nearest = rank;
      id = prop.id;
    }
  }
  return id;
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
  if (const Id prop = pick_prop_from_above(city, place, slack); prop != 0) return prop;
  for (const Road& road : city.roads) {
    for (std::size_t i = 0; i + 1 < road.rise.size(); ++i) {
      if (is_deck(road, i) && distance_to_segment(place, road.points[i], road.points[i + 1]) <=
                                  std::max(deck_half_width_of(road), slack)) {
        return road.id;
      }
    }
  }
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
    for (Solid& solid : solids_of(object, world.terrain)) {
      if (solid.kind == SolidKind::prop) {
        const double away = (at_height(solid.footprint.outer[0], solid.bottom) - eye).norm();
        solid = fattened_solid(std::move(solid), std::min(aiming_slack * away, 0.6));
      }
      // From inside a solid, what lies beyond it is picked.
      if (const double share =
              first_entry(prism_of(solid), eye, eye + range * direction).value_or(0);
          share > 0) {
        range *= share;
        id = object.id;
      }
    }
  };
  const City& city = world.city;
  for (const Building& each : city.buildings) try_object(each, loose_bounds(each.body.footprint));
  for (const Tree& each : city.trees) try_object(each, grown(Box2(each.position), each.radius));
  for (const Wall& each : city.walls) try_object(each, grown(bounds_of(each.points), each.width));
  for (const Road& each : city.roads) {
    if (has_deck(each)) try_object(each, grown(bounds_of(each.points), deck_half_width_of(each)));
  }
  for (const Prop& each : city.props) {
    const bool remote =
        each.points.size() == 1 && distance_to_segment(each.points[0], from, to) > widest_prop;
    if (!remote) try_object(each, loose_bounds_of(each));
  }
  for (std::size_t i = 0; i < moving.poses.size(); ++i) {
    const bool stands = moving.targets[i].kind != TargetKind::sphere;
    const Vec3 offset = moving.poses[i].position + Vec3(0, 0, stands ? 0.9 : 0) - eye;
    const double ahead = offset.dot(direction);
    const double reach = std::max(target_reach(moving.targets[i]), aiming_slack * ahead);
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
