#include <algorithm>

#include "citygen/detail/bridge_plans.h"
#include "world/base/random.h"
#include "world/decks.h"

namespace spokecity {
namespace {

// All in metres.
constexpr double footbridge_spacing = 700;
constexpr double footbridge_width = 2.4;
constexpr double footbridge_ramp = 36;
constexpr double footbridge_landing = 3;
constexpr double highest_footbridge = 6.8;

/// One ramp is longer by this, so that the two paths do not meet in the road.
constexpr double footbridge_stagger = 4;
constexpr double footbridge_length = footbridge_ramp + 2 * footbridge_landing + footbridge_stagger;

/// A U that spans the road at `span`, with both ramps along it. Its ends are on the centre line.
Road footbridge_at(const Station& span, const Road& below, const Terrain& terrain) {
  const Vec2 out = left_of(span.direction) * (half_span_of(below) + footbridge_width / 2 + 1);
  Road path{.neighborhood = below.neighborhood,
            .type = RoadType::path,
            .width = footbridge_width,
            .pavement = 0};
  const double elevation = terrain.range_along(span.point - out, span.point + out).high +
                           headroom_over_road + 0.3 + deck_depth_of(path);
  const auto add = [&](double along, double side, bool raised) {
    path.points.push_back(to_millimetre(span.point + along * span.direction + side * out));
    path.rise.push_back(raised ? to_millimetre(elevation - terrain.height_at(path.points.back()))
                               : 0);
  };
  const double foot = footbridge_landing + footbridge_ramp;
  add(foot + footbridge_landing, 0, false);
  add(foot + footbridge_landing, 1, false);
  add(foot, 1, false);
  add(footbridge_landing, 1, true);
  add(0, 1, true);
  add(0, -1, true);
  add(footbridge_landing, -1, true);
  add(foot + footbridge_stagger, -1, false);
  add(footbridge_length, -1, false);
  add(footbridge_length, 0, false);
  return path;
}

/// What a footbridge's ramps must keep clear of.
class FootbridgeSites {
 public:
  FootbridgeSites(const World& world, const Waterside& waterside)
      : world_(world), waterside_(waterside), decks_(world) {
    for (const Road& road : world.city.roads) lines_.add_line(road.points, half_span_of(road));
    for (const Wall& wall : world.city.walls) lines_.add_line(wall.points, wall.width);
    for (const Building& building : world.city.buildings) {
      buildings_.add(bounds_of(outline_of(building.body.footprint)));
    }
  }

  bool fits(const Road& path, const Road& below) const {
    const Polyline& points = path.points;
    const auto meets_road = [&](const Vec2& end) { return distance_to(below.points, end) < 0.1; };
    return std::ranges::max(path.rise) < highest_footbridge && meets_road(points.front()) &&
           meets_road(points.back()) && fits_ramp(points[1], points[4]) &&
           fits_ramp(points[8], points[5]);
  }

 private:
  bool fits_ramp(const Vec2& foot, const Vec2& top) const {
    constexpr double radius = footbridge_width / 2 + 0.8;
    constexpr double from_buildings = radius + 1;
    const HeightRange ground = world_.terrain.range_along(foot, top);
    if (ground.high - ground.low > 1.5) return false;
    const int steps = static_cast<int>((top - foot).norm() / 1.5);
    for (int step = 0; step <= steps; ++step) {
      const Vec2 point = foot + (top - foot) * (static_cast<double>(step) / steps);
      const auto is_near = [&](std::size_t found) {
        return distance_to(outline_of(world_.city.buildings[found].body.footprint), point) <
               from_buildings;
      };
      if (std::ranges::any_of(buildings_.find(grown(Box2(point), from_buildings)), is_near) ||
          !lines_.is_clear(point, radius) || !waterside_.is_dry(point, 20) ||
          decks_.covers(point, 40)) {
        return false;
      }
    }
    return true;
  }

  const World& world_;
  const Waterside& waterside_;
  Decks decks_;
  KeepOuts lines_;
  BoxIndex buildings_;
};

}  // namespace

std::vector<Road> footbridges_for(const World& world, const StreetNetwork& network,
                                  const Waterside& waterside, std::uint64_t seed) {
  const City& city = world.city;
  // Wide roads first, and those near the middle of the city.
  std::vector<std::pair<double, std::size_t>> ranked;
  for (std::size_t number = 0; number < network.streets.size(); ++number) {
    const Street& street = network.streets[number];
    const Road& road = city.roads[street.road];
    if (road.type != RoadType::major || road.pavement < 2 || street.length < footbridge_length ||
        !city.bounds().contains(bounds_of(street.points))) {
      continue;
    }
    const double out = (street.points[0] - city.center).norm() / city.size.norm();
    ranked.emplace_back(
        4 * out - lanes_each_way(road) + Random(seed, "footbridges", number).uniform(), number);
  }
  if (ranked.empty()) return {};
  std::ranges::sort(ranked);

  const FootbridgeSites sites(world, waterside);
  KeepOuts taken;
  std::vector<Road> paths;
  for (const auto& [rank, number] : ranked) {
    const Street& street = network.streets[number];
    const Road& road = city.roads[street.road];
    const double first = junction_length(street.ends[0]) + 6;
    const double last = street.length - junction_length(street.ends[1]) - 6 - footbridge_length;
    for (int step = 0; first + 8 * step <= last; ++step) {
      const Vec2 place = station_at(street.points, first + 8 * step).point;
      if (!taken.is_clear(place)) continue;
      const Vec2 end = station_at(street.points, first + 8 * step + footbridge_length).point;
      Road path = footbridge_at({place, (end - place).normalized()}, road, world.terrain);
      if (!sites.fits(path, road)) continue;
      taken.add_point(place, footbridge_spacing);
      paths.push_back(std::move(path));
    }
  }
  return paths;
}

}  // namespace spokecity
