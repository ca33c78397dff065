#include "citygen/blocks/blocks.h"

#include <algorithm>
#include <unordered_map>

#include "world/street_network.h"

namespace spokecity {
namespace {

/// The arm to leave by after following `arm` to its far node, keeping the face on the left.
StreetArm next_round_face(const StreetNetwork& network, const StreetArm& arm) {
  const StreetArm arrival{arm.street, 1 - arm.end};
  const auto& arms = network.nodes[network.streets[arm.street].ends[arrival.end].node].arms;
  const auto place = std::ranges::find(arms, arrival);
  return place == arms.begin() ? arms.back() : *(place - 1);
}

/// A face traversal visits a node twice where a dead end or an inner loop is attached. Split at
/// those nodes, it gives simple loops, of which only the face's outline runs counter-clockwise. A
/// face with a clockwise loop has a hole that holds other faces, and gets no outline.
Ring outline_of_walk(const StreetNetwork& network, const std::vector<StreetArm>& walk) {
  Ring outline;
  bool surrounds = false;
  Ring open;
  std::vector<std::size_t> open_nodes;
  std::unordered_map<std::size_t, std::size_t> start_of_node;
  const auto reach = [&](std::size_t node) {
    const auto [entry, fresh] = start_of_node.try_emplace(node, open.size());
    if (fresh) return open_nodes.push_back(node);
    Ring loop(open.begin() + static_cast<std::ptrdiff_t>(entry->second), open.end());
    surrounds = surrounds || signed_area(loop) < -1;
    if (signed_area(loop) > std::max(signed_area(outline), 1.0)) outline = std::move(loop);
    open.resize(entry->second);
    for (; open_nodes.back() != node; open_nodes.pop_back()) start_of_node.erase(open_nodes.back());
  };
  for (const StreetArm& arm : walk) {
    reach(network.streets[arm.street].ends[arm.end].node);
    const Polyline points = network.outward(arm);
    open.insert(open.end(), points.begin(), points.end() - 1);
  }
  reach(open_nodes.front());
  return surrounds ? Ring() : outline;
}

BlockSide block_side_of(const StreetNetwork& network, const StreetArm& arm,
                        const std::vector<Road>& roads) {
  const Street& street = network.streets[arm.street];
  const auto margin_at = [&](int end) {
    const StreetEnd& at = street.ends[end];
    return at.setback + (at.crossing ? crossing_length : 0);
  };
  return {network.outward(arm), &roads[street.road], margin_at(arm.end),
          street.length - margin_at(1 - arm.end)};
}

}  // namespace

std::vector<Block> find_blocks(const std::vector<Road>& roads) {
  const StreetNetwork network = build_street_network(roads);
  std::vector<Block> blocks;
  Block outside;
  std::vector<bool> walked(2 * network.streets.size());
  for (std::size_t first = 0; first < walked.size(); ++first) {
    std::vector<StreetArm> walk;
    for (StreetArm arm{first / 2, static_cast<int>(first % 2)}; !walked[2 * arm.street + arm.end];
         arm = next_round_face(network, arm)) {
      walked[2 * arm.street + arm.end] = true;
      walk.push_back(arm);
    }
    if (walk.empty()) continue;
    Ring outline = outline_of_walk(network, walk);
    Block& block = outline.empty() ? outside : blocks.emplace_back(Block{std::move(outline)});
    for (const StreetArm& arm : walk) block.sides.push_back(block_side_of(network, arm, roads));
  }
  blocks.push_back(std::move(outside));
  return blocks;
}

}  // namespace spokecity
