#include "formats/export/launch_pad.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "formats/flight/mission_file.h"
#include "world/base/input_error.h"
#include "world/open_ground.h"

namespace spokecity {
namespace {

// In metres.
constexpr double pad_side = 4;
constexpr double pad_traffic_room = 3;
constexpr double pad_usual_room = 8;
constexpr double pad_usual_relief = 0.4;
constexpr double runway_width = 8;
constexpr int runway_roll = 60;

/// A fixed-wing mission's home may be 3 km from its path.
constexpr double pad_farthest_from_ground = 5000;

/// A home moves a little as it is printed, or written in degrees.
constexpr double pad_least_room = mission_ground_room - 0.03;
constexpr double pad_least_side = 2.75;
static_assert(pad_least_side < pad_least_room * std::numbers::sqrt2);

/// `roll` is how much longer than a square it is, ahead of `place`.
LaunchPad pad_over(const Terrain& terrain, const Vec2& place, double side, double rotation = 0,
                   double roll = 0) {
  const Rectangle base{place + roll / 2 * rotation_vector(rotation), side + roll, side, rotation};
  const HeightRange ground = terrain.range_under({corners_of(base)});
  const double top = std::ceil(ground.high * 100 + 5) / 100;
  const double bottom = ground.low - 0.5;
  return {{at_height(base.center, (top + bottom) / 2), {base.width, side, top - bottom}, rotation},
          place};
}

/// Those near a place on the ground that do not pass over a vehicle there.
std::vector<Solid> solids_beside(const std::vector<Solid>& solids, const Vec3& foot) {
  const Box2 near = grown(Box2(plan_of(foot)), runway_width);
  std::vector<Solid> beside;
  for (const Solid& solid : solids) {
    if (solid.bottom < foot.z() + least_take_off && near.intersects(bounds_of(solid.footprint))) {
      beside.push_back(solid);
    }
  }
  return beside;
}

/// In whole metres.
int open_roll(const OpenGround& ground, const LaunchRequest& request, double width) {
  const Vec2 ahead = rotation_vector(request.rotation);
  int roll = 0;
  while (roll < runway_roll &&
         ground.is_open(request.place + (roll + 1) * ahead, width / std::numbers::sqrt2)) {
    ++roll;
  }
  return roll;
}

}  // namespace

LaunchPad find_launch_pad(const World& world, const std::vector<Solid>& solids) {
  const OpenGround ground(world, solids);
  const Box2 land = grown(exported_ground_of(world), -pad_side / 2);
  const double half_diagonal = world.city.size.norm() / 2;
  const auto search = [&](double reach, const auto& accept) {
    return nearest_accepted(
        world.city.center, std::max(3.0, reach / 300), reach,
        [&](const Vec2& point) { return land.contains(point) && accept(point); });
  };
  const auto roomy = [&](const Vec2& point) { return ground.is_open(point, pad_usual_room); };
  const auto ideal = [&](const Vec2& point) {
    if (!roomy(point) || ground.near_traffic(point, pad_traffic_room)) return false;
    const HeightRange range =
        world.terrain.range_under({corners_of(Rectangle{point, pad_side, pad_side})});
    return range.high - range.low <= pad_usual_relief;
  };
  auto place = search(std::min(half_diagonal, 1000.0), ideal);
  if (!place) place = search(half_diagonal + 100, roomy);
  if (place) return pad_over(world.terrain, *place, pad_side);
  throw InputError(
      "the city has no dry ground {} m from every solid for a launch pad; give @launch E,N",
      pad_usual_room);
}

LaunchPad place_launch_pad(const World& world, const std::vector<Solid>& solids,
                           const LaunchRequest& request, Warnings& warnings) {
  const Vec2& place = request.place;
  const double beyond = exported_ground_of(world).exteriorDistance(place);
  if (beyond > pad_farthest_from_ground) {
    throw InputError("{} is far beyond the terrain's edge; choose a place in this city",
                     request.name);
  }
  const Vec3 foot = world.terrain.point_at(place);
  const std::vector<Solid> low_solids = solids_beside(solids, foot);
  const OpenGround beside(world, low_solids);
  if (const auto obstacle = beside.obstacle_near(place, pad_least_room)) {
    throw InputError("{} is within {} m of {}; choose open ground", request.name,
                     mission_ground_room, *obstacle);
  }

  // The longest, and of those the widest.
  const OpenGround ground(world, solids);
  double side = 0;
  int roll = -1;
  for (const double width : {request.runway ? runway_width : pad_side, pad_side, pad_least_side}) {
    if (!beside.is_open(place, width / std::numbers::sqrt2)) continue;
    const int open = request.runway ? open_roll(ground, request, width) : 0;
    if (open > roll) std::tie(side, roll) = std::pair(width, open);
  }
  LaunchPad pad = pad_over(world.terrain, place, side, request.rotation, roll);

  if (beyond > 0) {
    warnings.push_back(Message("{} is {:.0f} m beyond the export's ground, so the pad stands alone",
                               request.name, beyond));
  }
  if (const auto cover = ground.obstacle_near(place, pad_least_room)) {
    warnings.push_back(Message("{} is under {}", request.name, *cover));
  }
  if (request.runway && roll < runway_roll / 2) {
    warnings.push_back(
        Message("{} has only {} m of open ground ahead for a runway", request.name, roll));
  }
  if (const double lift = pad.top().z() - foot.z(); lift > 1) {
    warnings.push_back(Message(
        "the level pad is {:.1f} m above the sloping ground at {}, so altitudes above home are "
        "flown that much higher",
        lift, request.name));
  }
  return pad;
}

}  // namespace spokecity
