#include <algorithm>
#include <set>

#include "citygen/detail/bridge_plans.h"
#include "world/base/random.h"
#include "world/decks.h"

namespace spokecity {
namespace {

constexpr double overpass_spacing = 600;

/// Beyond the ramps of any bridge over water.
constexpr double overpass_from_water = 220;

/// The span that would carry a road over the node between this street and the next, if one fits.
std::optional<RaisedSpan> span_over_crossing(const World& world, const StreetNetwork& network,
                                             std::size_t number) {
  const Street& before = network.streets[number];
  const Street& after = network.streets[number + 1];
  const StreetNode& node = network.nodes[before.ends[1].node];
  const Road& road = world.city.roads[before.road];
  if (after.road != before.road || node.arms.size() != 4 || road.type == RoadType::path) return {};

  // The headroom is needed wherever the deck is over the carriageway below.
  const Vec2 along = station_at(after.points, 0).direction;
  const double half = deck_half_width_of(road);
  double reach = 0;
  double sides = 1;
  double highest = world.terrain.height_at(node.position);
  bool major = road.type == RoadType::major;
  for (const StreetArm& arm : node.arms) {
    const Street& street = network.streets[arm.street];
    if (street.road == before.road) continue;
    const Road& below = world.city.roads[street.road];
    const Vec2 across = station_at(network.outward(arm), 0).direction;
    const double sine = std::abs(cross(along, across));
    if (below.type == RoadType::path || sine < 0.7 || street.length < 2 * half + 15) return {};
    sides *= cross(along, across);
    major = major || below.type == RoadType::major;
    reach = std::max(reach, (below.width / 2 + half * std::abs(along.dot(across))) / sine);
    const Vec2 edge = node.position + across * (half / sine);
    const Vec2 kerb = left_of(across) * (below.width / 2);
    highest = std::max(highest, world.terrain.range_along(edge - kerb, edge + kerb).high);
  }
  if (!major || sides >= 0) return {};

  RaisedSpan span{before.road, after.start - reach, after.start + reach,
                  highest + headroom_over_road + deck_depth_of(road)};
  for (const double foot : {before.start + junction_length(before.ends[0]) + 0.5,
                            after.start + after.length - junction_length(after.ends[1]) - 0.5}) {
    const double run = std::abs(foot - after.start) - reach;
    const double ground = world.terrain.height_at(station_at(road.points, foot).point);
    if (run < 30 || (foot < after.start) != (foot < span.from)) return {};
    span.grade = std::max(span.grade, (span.elevation - ground) / run);
  }
  if (span.grade > steepest_ramp) return {};
  return span;
}

/// Whether a short way leads from the road below the node to the one above it, through no overpass.
bool has_way_round(const StreetNetwork& network, const std::vector<Road>& roads, std::size_t node,
                   std::size_t upper, const std::set<std::size_t>& overpasses) {
  constexpr std::size_t most_nodes = 80;
  const auto far_node = [&](const StreetArm& arm) {
    return network.streets[arm.street].ends[1 - arm.end].node;
  };
  std::vector<std::size_t> reached{node};
  std::vector<std::size_t> wanted;
  for (const StreetArm& arm : network.nodes[node].arms) {
    (network.streets[arm.street].road == upper ? wanted : reached).push_back(far_node(arm));
  }
  for (std::size_t i = 1; i < std::min(reached.size(), most_nodes); ++i) {
    if (std::ranges::count(wanted, reached[i]) > 0) return true;
    if (overpasses.contains(reached[i])) continue;
    for (const StreetArm& arm : network.nodes[reached[i]].arms) {
      const bool driven = roads[network.streets[arm.street].road].type != RoadType::path;
      if (driven && std::ranges::count(reached, far_node(arm)) == 0)
        reached.push_back(far_node(arm));
    }
  }
  return false;
}

}  // namespace

std::vector<Overpass> choose_overpasses(const World& world, const StreetNetwork& network,
                                        const Waterside& waterside, std::uint64_t seed) {
  const City& city = world.city;
  std::vector<std::pair<double, Overpass>> candidates;
  for (std::size_t street = 0; street + 1 < network.streets.size(); ++street) {
    const auto span = span_over_crossing(world, network, street);
    if (!span) continue;
    // A major road on top is best, and then gentle ramps.
    const double rank = (city.roads[span->road].type == RoadType::major ? 0 : 1) +
                        10 * span->grade + Random(seed, "overpasses", street).uniform(0, 0.3);
    candidates.emplace_back(rank, Overpass{network.streets[street].ends[1].node, *span});
  }
  std::ranges::stable_sort(candidates, {}, &std::pair<double, Overpass>::first);

  KeepOuts taken;
  for (const Wall& wall : city.walls) taken.add_line(wall.points, 120);
  std::set<std::size_t> nodes;
  std::vector<Overpass> chosen;
  for (const auto& [rank, overpass] : candidates) {
    const Vec2& place = network.nodes[overpass.node].position;
    if (!city.bounds().contains(place) || !taken.is_clear(place) ||
        !waterside.is_dry(place, overpass_from_water) ||
        !has_way_round(network, city.roads, overpass.node, overpass.span.road, nodes)) {
      continue;
    }
    taken.add_point(place, overpass_spacing);
    nodes.insert(overpass.node);
    chosen.push_back(overpass);
  }
  return chosen;
}

}  // namespace spokecity
