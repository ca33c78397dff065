#pragma once

#include "planner/search/search.h"

namespace spokecity {

/// Searches the leg of this number, from 1, between two poses. A search that is not `needed` may
/// only shorten the path, and is worth less effort.
using LegSearch = std::function<SearchResult(std::size_t leg, const Waypoint& from,
                                             const Waypoint& to, bool needed)>;

struct Itinerary {
  std::vector<Route> legs;  ///< Each leaves in the direction that the last arrived in.

  /// If there are none: the leg that has no route, and a search of it that failed.
  std::size_t failed_leg = 0;
  SearchResult failure;
};

/// A fixed-wing aircraft's way through the stops. The rotations at the via points are chosen
/// together, by dynamic programming, for the least length in all. If there are any `arrivals`, it
/// ends with one of those in place of the last stop.
Itinerary fly_through(const Route& stops, const Route& arrivals, const Motions& motions,
                      const LegSearch& search, std::uint64_t seed);

}  // namespace spokecity
