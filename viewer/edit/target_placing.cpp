#include "viewer/edit/target_placing.h"

#include "viewer/edit/operations.h"
#include "viewer/edit/picking.h"
#include "viewer/edit/target_defaults.h"
#include "world/city_limits.h"

namespace spokecity {
namespace {

/// A target may move this many metres to the middle of a lane or a pavement.
constexpr double lane_reach = 4;

struct TargetSpot {
  Vec3 point;
  bool on_building = false;
};

/// Trees and props are looked through, as nothing can stand on them.
TargetSpot spot_under(const World& world, const Sight& sight, const Vec2& ground) {
  if (const auto pick = pick_along(world, {}, sight.eye, sight.direction)) {
    const auto object = find_object(world.city, pick->id);
    const bool on_building = object && std::holds_alternative<Building>(*object);
    if (on_building || (object && std::holds_alternative<Road>(*object))) {
      return {pick->point, on_building};
    }
  }
  return {world.terrain.point_at(ground)};
}

/// Where the line of sight is at the sphere's height, unless it meets the spot first or starts
/// lower; then the sphere lies against the spot.
Vec3 sphere_center(const Target& sphere, const Terrain& terrain, const Sight& sight,
                   const Vec3& spot) {
  const Vec3 lift(0, 0, sphere.height);
  if (const auto below = ground_along(terrain, sight.eye - lift, sight.direction)) {
    const double range = (*below + lift - sight.eye).norm();
    if (range > 2 * sphere.radius && range + sphere.radius < (spot - sight.eye).norm()) {
      return *below + lift;
    }
  }
  Vec3 center = spot - sphere.radius * sight.direction;
  center.z() = std::max(center.z(), terrain.height_at(plan_of(center)) + sphere.radius);
  return center;
}

}  // namespace

void place_target(Document& document, TargetKind kind, const Pointer& pointer) {
  const World& world = document.world();
  const Vec3 overhead = world.terrain.point_at(pointer.place) + Vec3(0, 0, tallest_object + 100);
  const Sight sight = pointer.sight.value_or(Sight{overhead, {0, 0, -1}});
  TargetSpot spot = spot_under(world, sight, pointer.place);
  const Target usual = default_target(kind, plan_of(spot.point), world.city);
  if (kind == TargetKind::sphere)
    spot.point = sphere_center(usual, world.terrain, sight, spot.point);

  const double reach = std::max(lane_reach, pointer.slack);
  if (goes_by_road(usual) && !spot.on_building) {
    add_target(document, usual);
    const Pose start = document.playback().motion->pose_at(document.targets().size() - 1, 0);
    if ((start.position - spot.point).norm() <= reach) return;
    document.undo();
  }
  Target still = usual;
  still.move = Still{};
  still.position = to_millimetre(Vec2(plan_of(spot.point)));
  still.height =
      to_millimetre(std::max(spot.point.z() - world.terrain.height_at(plan_of(spot.point)), 0.0));
  add_target(document, still);
}

}  // namespace spokecity
