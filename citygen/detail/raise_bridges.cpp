#include <algorithm>
#include <set>

#include "citygen/detail/add_detail.h"
#include "citygen/detail/bridge_plans.h"
#include "citygen/streets/bridges.h"
#include "world/decks.h"
#include "world/road_lifter.h"

namespace spokecity {
namespace {

/// Of a deck over a road or water, with its parapets, in metres.
constexpr double tallest_generated_bridge = 8;

/// Every junction, less the upper road's part in each overpass.
std::vector<std::vector<RoadJoint>> joints_of_network(const std::vector<Road>& roads,
                                                      const StreetNetwork& network,
                                                      const std::vector<Overpass>& overpasses) {
  std::set<std::pair<std::size_t, std::size_t>> parted;
  for (const Overpass& overpass : overpasses) parted.emplace(overpass.node, overpass.span.road);
  std::vector<std::vector<RoadJoint>> joints(roads.size());
  for (const Street& street : network.streets) {
    for (const int side : {0, 1}) {
      const StreetEnd& end = street.ends[side];
      if (parted.contains({end.node, street.road})) continue;
      double level = junction_length(end);
      if (roads[street.road].type == RoadType::path) {
        for (const StreetArm& arm : network.nodes[end.node].arms) {
          level = std::max(level, half_span_of(roads[network.streets[arm.street].road]));
        }
      }
      joints[street.road].push_back({end.node, street.start + side * street.length,
                                     side == 1 ? level : 0, side == 0 ? level : 0});
    }
  }
  return joints;
}

void lift_spans(World& world, const StreetNetwork& network, std::vector<RaisedSpan> spans,
                const std::vector<Overpass>& overpasses) {
  std::vector<Road>& roads = world.city.roads;
  spans.reserve(spans.size() + overpasses.size());
  for (const Overpass& overpass : overpasses) spans.push_back(overpass.span);
  if (spans.empty()) return;
  // A side street that a ramp runs into comes down as soon as it can.
  std::vector<double> grades(roads.size(), steepest_ramp);
  for (const RaisedSpan& span : spans) grades[span.road] = 0;
  for (const RaisedSpan& span : spans) grades[span.road] = std::max(grades[span.road], span.grade);
  RoadLifter lifter(roads, world.terrain, joints_of_network(roads, network, overpasses),
                    std::move(grades));
  for (const RaisedSpan& span : spans) {
    lifter.lift_between(span.road, span.from, span.to, span.elevation);
  }
  lifter.finish();
}

void remove_causeway_parapets(World& world) {
  const Decks decks(world);
  std::erase_if(world.city.walls, [&](const Wall& wall) {
    return is_causeway_parapet(wall) &&
           decks.covers(station_at(wall.points, length_of(wall.points) / 2).point, 1);
  });
}

}  // namespace

void raise_bridges(World& world, const DetailRequest& request) {
  // An imported city has the bridges that its map gives.
  if (request.source == CitySource::imported || request.max_height < tallest_generated_bridge)
    return;
  const StreetNetwork network = build_street_network(world.city.roads);
  const Waterside waterside(world.city.waters);
  std::vector<RaisedSpan> spans = span_waters(world, network, waterside);
  lift_spans(world, network, std::move(spans),
             choose_overpasses(world, network, waterside, request.seed));
  remove_causeway_parapets(world);
  std::ranges::move(footbridges_for(world, network, waterside, request.seed),
                    std::back_inserter(world.city.roads));
  fell_trees_under_decks(world);
}

}  // namespace spokecity
