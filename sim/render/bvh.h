#pragma once

#include <Eigen/Geometry>

#include <span>
#include <vector>

#include "sim/render/kernel/model_tables.h"

namespace spokecity {

struct Bvh {
  std::vector<kernel::BvhNode> nodes;  ///< The root is the first. None for no boxes.
  std::vector<std::uint32_t> order;    ///< For each item of the leaves, the number of its box.
};

/// Splits by the surface area heuristic, down to leaves of at most `leaf_size` boxes. The tree
/// depends on the boxes alone.
Bvh build_bvh(std::span<const Eigen::AlignedBox3f> boxes, int leaf_size);

/// The items of a tree in the order of its leaves.
template <typename Item>
std::vector<Item> in_leaf_order(const Bvh& tree, const std::vector<Item>& items) {
  std::vector<Item> ordered;
  ordered.reserve(items.size());
  for (const std::uint32_t i : tree.order) ordered.push_back(items[i]);
  return ordered;
}

}  // namespace spokecity
