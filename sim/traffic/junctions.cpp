#include "sim/traffic/junctions.h"

#include <algorithm>

#include "world/base/disjoint_sets.h"

namespace spokecity {

std::vector<TrimmedStreet> gather_junctions(const StreetNetwork& network,
                                            std::vector<TrimmedStreet> streets, double widest) {
  constexpr double shortest_remainder = 0.5;
  const auto length_of_street = [&](const TrimmedStreet& each) {
    return network.streets[each.street].length;
  };
  const auto is_short = [&](const TrimmedStreet& each) {
    return length_of_street(each) < each.trims[0] + each.trims[1] + shortest_remainder;
  };
  DisjointSets junctions(network.nodes.size());
  const auto junction_at = [&](const TrimmedStreet& each, int end) {
    return junctions.root_of(network.streets[each.street].ends[end].node);
  };
  std::vector<Box2> extents;
  extents.reserve(network.nodes.size());
  for (const StreetNode& node : network.nodes) extents.emplace_back(node.position);

  std::ranges::stable_sort(streets, {}, length_of_street);
  for (const TrimmedStreet& each : streets) {
    const std::size_t one = junction_at(each, 0);
    const std::size_t other = junction_at(each, 1);
    const Box2 both = extents[one].merged(extents[other]);
    const bool tiny = length_of_street(each) < 2 * shortest_remainder;
    if (!tiny && (!is_short(each) || both.diagonal().norm() > widest)) continue;
    junctions.join(one, other);
    extents[one] = both;
  }
  for (TrimmedStreet& each : streets) each.junctions = {junction_at(each, 0), junction_at(each, 1)};
  std::erase_if(streets, [&](const TrimmedStreet& each) {
    return each.junctions[0] == each.junctions[1] && is_short(each);
  });
  for (TrimmedStreet& each : streets) {
    const double room = length_of_street(each) - shortest_remainder;
    const double share = std::min(room / (each.trims[0] + each.trims[1]), 1.0);
    for (double& trim : each.trims) trim *= share;
  }
  std::ranges::sort(streets, {}, &TrimmedStreet::street);
  return streets;
}

Polyline trimmed_line(const StreetNetwork& network, const TrimmedStreet& street, int from_end) {
  return stretch_of(network.outward({street.street, from_end}), street.trims[from_end],
                    network.streets[street.street].length - street.trims[1 - from_end]);
}

}  // namespace spokecity
