#pragma once

#include <Eigen/Geometry>

#include <span>
#include <vector>

#include "sim/render/kernel/model_tables.h"
#include "sim/render/large_array.h"

namespace spokecity {

struct Bvh {
  std::vector<kernel::BvhNode> nodes;  ///< The root is the first. None for no boxes.
  std::vector<std::uint32_t> order;    ///< For each item of the leaves, the number of its box.
};

/// Splits by the surface area heuristic, down to leaves of at most `leaf_size` boxes. The tree
/// depends on the boxes alone.
Bvh build_bvh(std::span<const Eigen::AlignedBox3f> boxes, int leaf_size);

/// As a child of `kernel::WideNode`.
struct WideLeaf {
  Eigen::AlignedBox3f box;
  std::int32_t first = 0;
  std::int16_t count = 0;
  std::uint8_t semantic = 0;
};

/// The root is the first. None for no leaves.
using WideTree = LargeArray<kernel::WideNode>;

/// On all cores, which changes where the nodes lie but not the tree.
WideTree build_wide_tree(std::span<const WideLeaf> leaves);

/// The items of a tree in the order of its leaves.
template <typename Item>
std::vector<Item> in_leaf_order(const Bvh& tree, const std::vector<Item>& items) {
  std::vector<Item> ordered;
  ordered.reserve(items.size());
  for (const std::uint32_t i : tree.order) ordered.push_back(items[i]);
  return ordered;
}

}  // namespace spokecity
