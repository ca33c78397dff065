#pragma once

#include <vector>

#include "citygen/streets/waterside.h"
#include "world/street_network.h"

// Where a generated city gets decks. Lengths are in metres, and grades are rises for each metre.
namespace spokecity {

/// From a road to the underside of a deck over it.
inline constexpr double headroom_over_road = 4.8;

inline constexpr double gentlest_ramp = 0.06;
inline constexpr double steepest_ramp = 0.1;

/// How far from a node a street is clear of the junction and of its crossing.
inline double junction_length(const StreetEnd& end) {
  return end.setback + (end.crossing ? crossing_length : 0);
}

/// A stretch of a road that must be this high, and the ramps that lead down from it.
struct RaisedSpan {
  std::size_t road = 0;
  double from = 0;
  double to = 0;
  double elevation = 0;
  double grade = gentlest_ramp;
};

/// Takes away the ground that was raised where roads cross water, and returns spans in its place.
std::vector<RaisedSpan> span_waters(World& world, const StreetNetwork& network,
                                    const Waterside& waterside);

/// A crossing at which the span's road no longer meets the other.
struct Overpass {
  std::size_t node = 0;
  RaisedSpan span;
};

/// Crossings of major roads, well apart, where ramps fit and every street can still be reached.
std::vector<Overpass> choose_overpasses(const World& world, const StreetNetwork& network,
                                        const Waterside& waterside, std::uint64_t seed);

/// Paths that climb over major roads, where there is room for their ramps behind the pavements.
/// The network is of the roads in plan; they may have decks by now.
std::vector<Road> footbridges_for(const World& world, const StreetNetwork& network,
                                  const Waterside& waterside, std::uint64_t seed);

}  // namespace spokecity
