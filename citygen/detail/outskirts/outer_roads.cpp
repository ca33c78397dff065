#include <algorithm>

#include "citygen/detail/outskirts/countryside.h"
#include "citygen/geometry/slope.h"
#include "citygen/streets/road_classes.h"
#include "world/base/noise.h"
#include "world/base/random.h"
#include "world/geometry/millimetres.h"

namespace spokecity {
namespace {

constexpr double outer_road_step = 20;

/// The end of a street that points out of town.
struct TownExit {
  Station end;
  double merit = 0;
};

/// The best first: wide streets that run straight out, close to the edge.
std::vector<TownExit> town_exits_of(const City& city) {
  const Box2 bounds = city.bounds();
  std::vector<TownExit> exits;
  for (const Road& road : city.roads) {
    if (road.type == RoadType::path || road.points.size() < 2) continue;
    for (const bool last : {false, true}) {
      Station end = station_at(road.points, last ? length_of(road.points) : 0);
      end = {last ? road.points.back() : road.points.front(), (last ? 1 : -1) * end.direction};
      const double depth = (end.point - bounds.min()).cwiseMin(bounds.max() - end.point).minCoeff();
      const double outward = end.direction.dot((end.point - city.center).normalized());
      if (depth > Countryside::exit_depth || outward < 0.5) continue;
      exits.push_back({end, road.width + 3 * outward - depth / 40});
    }
  }
  std::ranges::stable_sort(exits, std::greater(), &TownExit::merit);
  return exits;
}

/// What it costs to go on this way: climbing, side slopes and water ahead.
double cost_of_heading(const Vec2& from, double rotation, const Countryside& country) {
  const Terrain& terrain = country.world.terrain;
  const Vec2 way = rotation_vector(rotation);
  double cost = 0;
  for (const double ahead : {40.0, 100.0, 180.0}) {
    const Vec2 gradient = broad_gradient(terrain, from + ahead * way, 30);
    cost += std::pow(gradient.dot(way) / 0.07, 2) + std::pow(cross(way, gradient) / 0.2, 2);
    if (!country.is_dry(from + ahead * way, 25)) cost += 8;
  }
  return cost / 3;
}

bool can_pave(const Vec2& from, const Vec2& to, bool at_junction, const Countryside& country) {
  constexpr double steepest_road = 0.16;
  constexpr double half_span = 9;
  const Terrain& terrain = country.world.terrain;
  if (std::abs(terrain.height_at(to) - terrain.height_at(from)) >
          steepest_road * (to - from).norm() ||
      broad_gradient(terrain, to).norm() > steepest_used_ground) {
    return false;
  }
  for (const double share : {0.25, 0.5, 0.75, 1.0}) {
    const Vec2 point = from + share * (to - from);
    if (!country.built.is_clear(point, half_span) || !country.is_dry(point, half_span + 2))
      return false;
  }
  return country.roads.is_clear(to, at_junction ? 5 : half_span + 3);
}

/// It wanders about its first bearing and bends with the land, until it is `reach` metres from the
/// town's bounds or can go no further.
Polyline trace_outer_road(const Station& start, double reach, std::uint64_t seed,
                          const Countryside& country) {
  constexpr double tightest_turn = 0.075;
  const Box2 bounds = country.world.city.bounds();
  const double bearing =
      rotation_of(start.direction + (start.point - bounds.center()).normalized());
  double rotation = rotation_of(start.direction);
  double turn = 0;
  Polyline line{start.point};
  for (int step = 0; step * outer_road_step < 2 * reach; ++step) {
    const Vec2 here = line.back();
    if (bounds.exteriorDistance(here) >= reach) break;
    if (step >= 2) {
      const double wanted =
          bearing + 1.1 * gradient_noise(seed, step * outer_road_step / 520, 0.37);
      const auto cost = [&](double swing) {
        return cost_of_heading(here, rotation + swing, country) +
               std::pow(wrap_angle(rotation + swing - wanted) / 0.55, 2);
      };
      const double pull = 0.035 * (cost(-0.3) - cost(0.3));
      turn = std::clamp(0.6 * turn + 0.4 * pull, -tightest_turn, tightest_turn);
      rotation += turn;
    }
    const Vec2 next = to_millimetre(Vec2(here + outer_road_step * rotation_vector(rotation)));
    if (!can_pave(here, next, step == 0, country)) break;
    line.push_back(next);
  }
  return line;
}

/// Rough grass between a country road and the crops, in pieces that each touch few tiles.
void add_verges(const Road& road, City& city) {
  constexpr std::size_t steps = 8;
  const Polyline left = offset_line(road.points, half_span_of(road) + 3.5);
  const Polyline right = offset_line(road.points, -half_span_of(road) - 3.5);
  for (std::size_t first = 0; first + 1 < left.size(); first += steps) {
    const std::size_t count = std::min(steps + 1, left.size() - first);
    Ring ring(2 * count);
    std::ranges::copy(std::span(right).subspan(first, count), ring.begin());
    std::ranges::copy(std::span(left).subspan(first, count), ring.rbegin());
    city.flat_buildings.push_back({0, 0, rounded_polygon({std::move(ring)}), "ground"});
  }
}

}  // namespace

Road outer_road_at(const OuterRoad& road, double distance) {
  Road stretch =
      road_of_class(distance < road.paved_length ? RoadClass::major : RoadClass::lane, {});
  stretch.type = RoadType::major;
  return stretch;
}

std::vector<OuterRoad> lay_outer_roads(Countryside& country) {
  constexpr double shortest_road = 300;
  City& city = country.world.city;
  // The extent sizes height maps and tiles, so the roads end where the haze begins.
  const double reach = std::min(500 + 0.4 * city.size.minCoeff(), 1600.0);
  const double apart = std::clamp(0.45 * city.size.minCoeff(), 150.0, 1500.0);
  std::vector<OuterRoad> roads;
  KeepOuts paved;
  for (const TownExit& exit : town_exits_of(city)) {
    const auto is_near = [&](const OuterRoad& other) {
      return (other.line[0] - exit.end.point).norm() < apart;
    };
    if (std::ranges::any_of(roads, is_near)) continue;
    Random random(country.request.seed, "outer road", roads.size());
    const double own_reach = reach * random.uniform(0.75, 1);
    const Polyline line = trace_outer_road(exit.end, own_reach, random.next(), country);
    if (length_of(line) < shortest_road) continue;
    const int paved_steps = random.integer(7, 12);
    const OuterRoad& road =
        roads.emplace_back(OuterRoad{line, paved_steps * outer_road_step, roads.size()});
    for (const bool in_town : {true, false}) {
      Road stretch = outer_road_at(road, in_town ? 0 : road.paved_length);
      stretch.points = in_town ? Polyline(line.begin(), line.begin() + paved_steps + 1)
                               : Polyline(line.begin() + paved_steps, line.end());
      paved.add_line(stretch.points, half_span_of(stretch));
      if (!in_town && city.imagery.empty()) add_verges(stretch, city);
      country.add_road(std::move(stretch));
    }
  }
  std::erase_if(city.trees,
                [&](const Tree& tree) { return !paved.is_clear(tree.position, tree.radius); });
  return roads;
}

}  // namespace spokecity
