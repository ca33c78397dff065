#pragma once

#include "citygen/region/settlement_options.h"
#include "world/city.h"

namespace spokecity {

struct Town {
  Vec2 center{0, 0};
  double radius = 0;
  std::uint64_t seed = 0;

  /// How far the streets reach from the centre in a direction: within a sixth of `radius`.
  double reach(double rotation) const;

  /// The land within `margin` of that.
  Polygon outline(double margin) const;
};

/// Towns on the sites, the first the largest, small enough to stay apart and within the region.
std::vector<Town> plan_towns(const std::vector<Vec2>& sites, const SettlementOptions& options);

/// The highways as roads, with pavements within the towns and none between them.
std::vector<Road> highway_roads(const std::vector<Polyline>& lines, const std::vector<Town>& towns);

/// A grid of streets or a web of them, joined to the city's roads. The result leaves those out.
std::vector<Road> town_streets(const Town& town, const World& world);

/// Buildings, ground cover and trees along the town's streets.
void build_town(const Town& town, World& world, const SettlementOptions& options);

}  // namespace spokecity
