#include "formats/export/launch_pad.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "world/base/input_error.h"
#include "world/open_ground.h"

namespace spokecity {
namespace {

// In metres.
constexpr double pad_side = 4;
constexpr double pad_least_room = 3;
constexpr double pad_usual_room = 8;
constexpr double pad_usual_relief = 0.4;

HeightRange ground_under_pad(const Terrain& terrain, const Vec2& center) {
  return terrain.range_under({corners_of(Rectangle{center, pad_side, pad_side})});
}

Vec2 pad_position(const World& world, const OpenGround& ground, const std::optional<Vec2>& wanted) {
  const Box2 land = grown(exported_ground_of(world), -pad_side / 2);
  if (wanted) {
    const auto refusal = [&](std::string_view fault) {
      return InputError("@launch {},{} is {}; choose open ground, or leave it out", wanted->x(),
                        wanted->y(), fault);
    };
    if (!land.contains(*wanted)) throw refusal("beyond the terrain's edge");
    if (const auto obstacle = ground.obstacle_near(*wanted, pad_least_room)) {
      throw refusal(fmt::format("within {} m of {}", pad_least_room, *obstacle));
    }
    return *wanted;
  }
  const double half_diagonal = world.city.size.norm() / 2;
  const auto search = [&](double reach, const auto& accept) {
    return nearest_accepted(
        world.city.center, std::max(3.0, reach / 300), reach,
        [&](const Vec2& point) { return land.contains(point) && accept(point); });
  };
  const auto roomy = [&](const Vec2& point) { return ground.is_open(point, pad_usual_room); };
  const auto ideal = [&](const Vec2& point) {
    if (!roomy(point) || ground.near_traffic(point, pad_least_room)) return false;
    const HeightRange range = ground_under_pad(world.terrain, point);
    return range.high - range.low <= pad_usual_relief;
  };
  if (const auto place = search(std::min(half_diagonal, 1000.0), ideal)) return *place;
  if (const auto place = search(half_diagonal + 100, roomy)) return *place;
  throw InputError(
      "the city has no dry ground {} m from every solid for a launch pad; give @launch E,N",
      pad_usual_room);
}

}  // namespace

LaunchPad place_launch_pad(const World& world, const std::vector<Solid>& solids,
                           const std::optional<Vec2>& wanted) {
  const Vec2 center = pad_position(world, OpenGround(world, solids), wanted);
  const HeightRange ground = ground_under_pad(world.terrain, center);
  const double top = std::ceil(ground.high * 100 + 5) / 100;
  const double bottom = ground.low - 0.5;
  return {{at_height(center, (top + bottom) / 2), {pad_side, pad_side, top - bottom}}};
}

}  // namespace spokecity
