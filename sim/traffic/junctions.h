#pragma once

#include "world/street_network.h"

namespace spokecity {

/// A street between two junctions, and how much of it each of them takes, in metres.
struct TrimmedStreet {
  std::size_t street = 0;
  std::array<double, 2> trims{};
  std::array<std::size_t, 2> junctions{};  ///< Each is the number of one of its nodes.
};

/// Nodes too close together for the trims asked for become one junction, up to `widest` metres
/// across, and the streets within it are dropped. Other short streets get shorter trims.
std::vector<TrimmedStreet> gather_junctions(const StreetNetwork& network,
                                            std::vector<TrimmedStreet> streets, double widest);

/// What is left of the centre line, leading away from the given end.
Polyline trimmed_line(const StreetNetwork& network, const TrimmedStreet& street, int from_end);

}  // namespace spokecity
