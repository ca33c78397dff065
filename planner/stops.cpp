#include "planner/stops.h"

#include "planner/airspace/airspace.h"
#include "planner/obstacles/ground_cells.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

constexpr double stop_slack = 5e-10;

/// What to do about a point that is too low, given the least height above the ground that is clear.
Message height_advice(double needed, double ground, const Obstacles& obstacles,
                      const FlightRules& rules) {
  const double height = std::ceil(needed * 10 - stop_slack) / 10;
  if (!obstacles.surface() && height > rules.ceiling) {
    return Message(
        "a height of {} m would do, but that is above the ceiling of {} m, so raise @ceiling too "
        "or move the point",
        height, rules.ceiling);
  }
  if (rules.max_altitude && ground + height > *rules.max_altitude) {
    return Message(
        "a height of {} m would do, but that is an altitude of {:.1f} m, so raise @max_altitude "
        "too or move the point",
        height, std::ceil((ground + height) * 10) / 10);
  }
  return fmt::format("a height of {} m would do", height);
}

/// The clear height above the ground that is nearest to a point that has none, in whole decimetres
/// where there is room. One that the rules allow comes before any that they do not.
Message advice_under_cover(const Vec3& point, double ground, const Obstacles& obstacles,
                           const FlightRules& rules) {
  const double highest = std::min(rules.ceiling, rules.max_altitude.value_or(sky_high) - ground);
  const double given = point.z() - ground;
  const std::vector<HeightRange> ranges = obstacles.clear_heights(plan_of(point), rules.clearance);
  std::optional<double> nearest;
  for (const HeightRange& range : ranges) {
    for (const double per_metre : {10.0, 1000.0}) {
      const double low = std::ceil((range.low - ground) * per_metre - stop_slack) / per_metre;
      const double high =
          std::floor(std::min(range.high - ground, highest) * per_metre + stop_slack) / per_metre;
      if (low > high) continue;
      const double height = std::clamp(given, low, high);
      if (!nearest || std::abs(height - given) < std::abs(*nearest - given)) nearest = height;
      break;
    }
  }
  if (!nearest) return height_advice(ranges.front().low - ground, ground, obstacles, rules);
  return fmt::format("a height of {} m would do", *nearest);
}

void require_room_to_fly(const Obstacles& obstacles, const FlightRules& rules) {
  if (obstacles.surface() && !rules.max_altitude) {
    throw InputError(
        "a surface model has no bare ground to put a ceiling over; give @max_altitude, the "
        "greatest elevation to fly at, in metres");
  }
  if (!obstacles.surface() && rules.ceiling < rules.clearance) {
    throw InputError("@ceiling is {} and @clearance is {}, which leaves no room; raise @ceiling",
                     rules.ceiling, rules.clearance);
  }
}

}  // namespace

Vec3 stop_at(std::string_view name, const Vec3& given, const Obstacles& obstacles,
             const FlightRules& rules, const Box2& area, bool is_elevation) {
  const Vec2 place = plan_of(given);
  std::string stop = fmt::format("{} {},{},{}", name, to_millimetre(given.x()),
                                 to_millimetre(given.y()), given.z());
  if (!area.contains(place) || !std::isfinite(given.z())) {
    throw InputError(
        "{} is outside the area that can be planned in; give east from {:.0f} to {:.0f} and north "
        "from {:.0f} to {:.0f}",
        stop, std::ceil(area.min().x()), std::floor(area.max().x()), std::ceil(area.min().y()),
        std::floor(area.max().y()));
  }
  const double ground = obstacles.ground_at(place);
  Vec3 point = is_elevation ? given : at_height(place, ground + given.z());
  if (is_elevation && ground != 0 && ground < sky_high) {
    stop += fmt::format(", at a height of {:.1f} m over ground at {:.1f} m,", given.z() - ground,
                        ground);
  }
  const auto [lowest, nearest] = obstacles.lowest_clear(place, rules.clearance);
  const auto inside = obstacles.first_collision(point, point);
  const auto relation = [&](const Obstacle& obstacle) {
    if (!inside || inside->obstacle != obstacle) {
      return fmt::format("within the clearance of {} m of", rules.clearance);
    }
    return std::string(obstacle.kind == ObstacleKind::ground ? "under" : "inside");
  };
  if (lowest >= sky_high) {
    throw InputError("{} is {} {}; no height would do, so move the point", stop,
                     ground >= sky_high ? "over" : relation(nearest), obstacles.describe(nearest));
  }
  if (rules.pass_under && !obstacles.surface()) {
    if (obstacles.any_within(point, point, clearance_volume(rules.clearance - stop_slack, true))) {
      const Obstacle named = obstacles.least_clearance({point}, true).obstacle;
      throw InputError("{} is {} {}; {}", stop, relation(named), obstacles.describe(named),
                       advice_under_cover(point, ground, obstacles, rules));
    }
  } else if (point.z() < lowest - stop_slack) {
    const Obstacle& named = inside ? inside->obstacle : nearest;
    throw InputError("{} is {} {}; {}", stop, relation(named), obstacles.describe(named),
                     height_advice(lowest - ground, ground, obstacles, rules));
  }
  if (!obstacles.surface() && point.z() > ground + rules.ceiling) {
    throw InputError("{} is above the ceiling of {} m; lower it, or raise @ceiling", stop,
                     rules.ceiling);
  }
  if (rules.max_altitude && point.z() > *rules.max_altitude + stop_slack) {
    throw InputError("{} is at an altitude of {:.2f} m; lower it, or raise @max_altitude from {}",
                     stop, point.z(), *rules.max_altitude);
  }
  return point;
}

void require_plannable(const Box2& area) {
  constexpr double widest_area = 200'000;
  const Box2 reachable = grown(Box2(Vec2(0, 0)), farthest_path_coordinate);
  if (!(area.sizes().minCoeff() > 0 && area.sizes().maxCoeff() <= widest_area) ||
      !reachable.contains(area)) {
    throw InputError(
        "the area to plan in is {:.0f},{:.0f} to {:.0f},{:.0f}; give points, or an @area, at most "
        "{} m across and within {} m of the origin",
        area.min().x(), area.min().y(), area.max().x(), area.max().y(), widest_area,
        farthest_path_coordinate);
  }
}

Box2 area_for_stops(const std::vector<Vec3>& stops, const std::optional<Box2>& chosen,
                    const Obstacles& obstacles, const FlightRules& rules) {
  require_room_to_fly(obstacles, rules);
  std::vector<Vec2> places(stops.size());
  std::ranges::transform(stops, places.begin(), plan_of);
  Box2 area = chosen ? *chosen : planning_area(obstacles, rules, places);
  require_plannable(area);
  return area;
}

}  // namespace spokecity
