#include "sim/traffic/routes.h"

#include <algorithm>

#include "world/base/random.h"

namespace spokecity {
namespace {

/// Metres from home at which a link towards home is twice as likely as one at right angles.
constexpr PerMover<double> roaming_distances{{350, 600, 150, 350, 600, 300}};
constexpr PerMover<double> major_road_appeal{{1.5, 5, 1, 1.5, 4, 1.5}};

/// Nobody overtakes, so a cycle that is slower than this, in metres a second, shuns major roads.
constexpr double slowest_on_major_roads = 7;

/// A link's open successors, in the traveller's random order of preference.
std::vector<std::uint32_t> preferred_ways_on(const WayMap& map, const WayLink& link,
                                             const Traveller& traveller, Random& random) {
  const Vec2 to_home = (traveller.home - link.finish.point) / roaming_distances[traveller.mover];
  std::vector<std::pair<double, std::uint32_t>> drawn;
  for (const std::uint32_t number : link.next) {
    const WayLink& next = map.links[number];
    if (!next.open[traveller.mover]) continue;
    double weight =
        next.appeal * std::exp2(std::clamp(to_home.dot(next.finish.direction), -4.0, 4.0));
    if (next.is_turn && map.links[next.next[0]].major) {
      const bool slow =
          traveller.mover == Mover::cycle && traveller.top_speed < slowest_on_major_roads;
      weight *= slow ? 0.3 : major_road_appeal[traveller.mover];
    }
    // Sorting by exponential variates is weighted sampling without replacement.
    drawn.emplace_back(-std::log(1 - random.uniform()) / weight, number);
  }
  std::ranges::sort(drawn);
  std::vector<std::uint32_t> order(drawn.size());
  std::ranges::transform(drawn, order.begin(), [](const auto& each) { return each.second; });
  return order;
}

/// A depth-first search for a lane with room to stop in.
struct PassageSearch {
  const WayMap& map;
  const Traveller& vehicle;
  const LaneLoads& loads;
  Random random;
  std::vector<std::uint32_t> passage;
  std::vector<std::uint32_t> tried;

  bool goes_on_from(std::uint32_t link, int most_links) {
    constexpr double empty = 1e-6;
    for (const std::uint32_t number : preferred_ways_on(map, map.links[link], vehicle, random)) {
      if (std::ranges::find(tried, number) != tried.end()) continue;
      tried.push_back(number);
      passage.push_back(number);
      const WayLink& next = map.links[number];
      if (!next.rest[vehicle.mover].empty()) {
        if (loads[number] < room_ahead_of(map, next, vehicle.mover) + empty) return true;
      } else if (loads[number] < empty && most_links > 1 && goes_on_from(number, most_links - 1)) {
        return true;
      }
      passage.pop_back();
    }
    return false;
  }
};

}  // namespace

void extend_drive(const WayMap& map, Traveller& vehicle, LaneLoads& loads,
                  std::uint32_t& last_ticket) {
  const RouteCell last = vehicle.route.back();
  const double queue_length = queue_length_of(vehicle.mover);
  loads[last.lane] -= queue_length;
  PassageSearch search{map, vehicle, loads, Random(vehicle.stream, "way", vehicle.choices++)};
  // A long reservation blocks many others, so it is the last resort.
  const int most_links = vehicle.refusals % 4 == 3 ? 200 : vehicle.refusals > 0 ? 16 : 8;
  if (!search.goes_on_from(last.lane, most_links)) {
    loads[last.lane] += queue_length;
    ++vehicle.refusals;
    return;
  }
  const std::uint32_t goal = search.passage.back();
  const std::uint32_t ticket = ++last_ticket;
  loads[goal] += queue_length;
  vehicle.refusals = 0;
  vehicle.forget_cells_behind();
  vehicle.add_to_route({last.cell + 1, map.links[last.lane].cells.end}, ticket, goal);
  search.passage.pop_back();
  for (const std::uint32_t link : search.passage) {
    vehicle.add_to_route(map.links[link].cells, ticket, goal);
  }
  const CellRange& rest = map.links[goal].rest[vehicle.mover];
  vehicle.add_to_route({map.links[goal].cells.first, rest.first + 1}, ticket, goal);
  vehicle.add_to_route({rest.first + 1, rest.end}, 0, goal);
}

void extend_walk(const WayMap& map, Traveller& walker) {
  Random random(walker.stream, "way", walker.choices++);
  const WayLink& link = map.links[map.cells[walker.route.back().cell].link];
  const std::uint32_t next = preferred_ways_on(map, link, walker, random).front();
  walker.add_to_route(map.links[next].cells, 0, next);
}

}  // namespace spokecity
