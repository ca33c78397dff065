#include "sim/render/bvh.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <numeric>

namespace spokecity {
namespace {

/// Four floats a corner, of which three count, so that each step is one instruction.
struct BvhBox {
  Eigen::Array4f lower = Eigen::Array4f::Constant(INFINITY);
  Eigen::Array4f upper = Eigen::Array4f::Constant(-INFINITY);

  void add(const BvhBox& other) {
    lower = lower.min(other.lower);
    upper = upper.max(other.upper);
  }

  float area() const {
    const Eigen::Array4f size = upper - lower;
    return size[0] * size[1] + size[1] * size[2] + size[2] * size[0];
  }
};

struct BvhItem {
  BvhBox box;
  std::uint32_t number = 0;

  float middle(int axis) const { return box.lower[axis] + box.upper[axis]; }
};

struct BvhRange {
  std::span<BvhItem> items;
  BvhBox box;

  explicit BvhRange(std::span<BvhItem> within) : items(within) {
    for (const BvhItem& item : items) box.add(item.box);
  }
};

/// Moves the first part's items to the front, and returns how many they are.
std::size_t split_bvh_items(std::span<BvhItem> items, bool evenly) {
  BvhBox middles;
  for (const BvhItem& item : items) {
    middles.add({item.box.lower + item.box.upper, item.box.lower + item.box.upper});
  }
  int axis = 0;
  const float extent = (middles.upper - middles.lower).head<3>().maxCoeff(&axis);
  if (items.size() == 2 || !(extent > 1e-6F)) return items.size() / 2;
  if (evenly) {
    std::ranges::sort(items, {}, [axis](const BvhItem& item) {
      return std::pair(item.middle(axis), item.number);
    });
    return items.size() / 2;
  }

  constexpr int bins = 12;
  const auto bin_of = [axis, start = middles.lower[axis],
                       scale = bins / extent](const BvhItem& item) {
    return std::min(bins - 1, static_cast<int>((item.middle(axis) - start) * scale));
  };
  std::array<BvhBox, bins> boxes;
  std::array<float, bins> counts{};
  for (const BvhItem& item : items) {
    const int bin = bin_of(item);
    boxes[bin].add(item.box);
    ++counts[bin];
  }
  // The first and the last bin are never empty.
  std::array<float, bins> costs{};
  for (const bool upwards : {true, false}) {
    BvhBox swept;
    float count = 0;
    for (int step = 0; step + 1 < bins; ++step) {
      const int bin = upwards ? step : bins - 1 - step;
      swept.add(boxes[bin]);
      count += counts[bin];
      costs[upwards ? bin + 1 : bin] += swept.area() * count;
    }
  }
  const auto best = std::min_element(costs.begin() + 1, costs.end()) - costs.begin();
  return std::partition(items.begin(), items.end(),
                        [&](const BvhItem& item) { return bin_of(item) < best; }) -
         items.begin();
}

void order_bvh_children(kernel::BvhNode& node) {
  for (int octant = 0; octant < 8; ++octant) {
    std::array<float, kernel::bvh_width> ahead{};
    for (int child = 0; child < kernel::bvh_width; ++child) {
      for (int axis = 0; axis < 3; ++axis) {
        ahead[child] +=
            (octant >> axis & 1) != 0 ? -node.upper[axis][child] : node.lower[axis][child];
      }
    }
    for (int child = 0; child < kernel::bvh_width; ++child) {
      int place = 0;
      for (int other = 0; other < kernel::bvh_width; ++other) {
        if (std::pair(ahead[other], other) > std::pair(ahead[child], child)) ++place;
      }
      node.order[octant] |= child << (2 * place);
    }
  }
}

/// Splits the largest part again and again, until there are `width` or all are leaves.
std::vector<BvhRange> bvh_parts_of(const BvhRange& whole, int depth, std::size_t width,
                                   std::size_t leaf_size) {
  // Half of the greatest depth is enough to halve any number of items down to one.
  const bool evenly = depth >= kernel::deepest_bvh / 2;
  std::vector<BvhRange> parts;
  parts.reserve(width);
  parts.push_back(whole);
  while (parts.size() < width) {
    BvhRange& largest = *std::ranges::max_element(parts, {}, [&](const BvhRange& part) {
      if (part.items.size() <= leaf_size) return -1.0F;
      return evenly ? static_cast<float>(part.items.size()) : part.box.area();
    });
    const std::span<BvhItem> items = largest.items;
    if (items.size() <= leaf_size) break;
    const std::size_t count = split_bvh_items(items, evenly);
    largest = BvhRange(items.first(count));
    parts.emplace_back(items.subspan(count));
  }
  return parts;
}

BvhItem bvh_item_of(const Eigen::AlignedBox3f& box, std::uint32_t number) {
  const Eigen::Array4f lower(box.min().x(), box.min().y(), box.min().z(), 0);
  const Eigen::Array4f upper(box.max().x(), box.max().y(), box.max().z(), 0);
  // Rounding must never take a hit out of its box.
  const float margin = 5e-4F + 1e-6F * lower.abs().max(upper.abs()).maxCoeff();
  return {{lower - margin, upper + margin}, number};
}

struct WideTreeBuilder {
  std::span<const WideLeaf> leaves;
  WideTree& nodes;
  std::atomic<std::int32_t> used = 1;

  void fill_node(std::int32_t index, const BvhRange& whole, int depth) {
    const std::vector<BvhRange> parts = bvh_parts_of(whole, depth, kernel::wide_bvh_width, 1);
    kernel::WideNode& node = nodes[index] = {};
    std::int32_t next = used.fetch_add(
        std::ranges::count_if(parts, [](const BvhRange& part) { return part.items.size() > 1; }));
    for (std::size_t child = 0; child < kernel::wide_bvh_width; ++child) {
      for (int axis = 0; axis < 3; ++axis) {
        node.bounds[0][axis][child] = child < parts.size() ? parts[child].box.lower[axis] : 1e24F;
        node.bounds[1][axis][child] = child < parts.size() ? parts[child].box.upper[axis] : 1e24F;
      }
      // A missing child is a leaf, so that each ray is asked, and misses it.
      const WideLeaf& leaf = leaves[child < parts.size() ? parts[child].items[0].number : 0];
      const bool is_node = child < parts.size() && parts[child].items.size() > 1;
      node.first[child] = is_node ? next++ : leaf.first;
      node.count[child] = is_node ? std::int16_t{0} : leaf.count;
      node.semantic[child] = leaf.semantic;
    }
    const auto fill_child = [&](std::size_t child) {
      if (node.count[child] == 0) fill_node(node.first[child], parts[child], depth + 1);
    };
    if (whole.items.size() > 10'000) return tbb::parallel_for({}, parts.size(), fill_child);
    for (std::size_t child = 0; child < parts.size(); ++child) fill_child(child);
  }
};

struct BvhBuilder {
  const BvhItem* first_item;
  std::size_t leaf_size;
  std::vector<kernel::BvhNode> nodes;

  std::int32_t add_node(const BvhRange& whole, int depth) {
    const std::vector<BvhRange> parts = bvh_parts_of(whole, depth, kernel::bvh_width, leaf_size);
    const auto index = static_cast<std::int32_t>(nodes.size());
    nodes.emplace_back();
    kernel::BvhNode node{};
    for (std::size_t child = 0; child < kernel::bvh_width; ++child) {
      for (int axis = 0; axis < 3; ++axis) {
        node.lower[axis][child] = child < parts.size() ? parts[child].box.lower[axis] : 1e24F;
        node.upper[axis][child] = child < parts.size() ? parts[child].box.upper[axis] : 1e24F;
      }
      if (child >= parts.size()) continue;
      const std::span<BvhItem> items = parts[child].items;
      const bool leaf = items.size() <= leaf_size;
      node.count[child] = leaf ? items.size() : 0;
      node.first[child] = leaf ? items.data() - first_item : add_node(parts[child], depth + 1);
    }
    order_bvh_children(node);
    nodes[index] = node;
    return index;
  }
};

}  // namespace

Bvh build_bvh(std::span<const Eigen::AlignedBox3f> boxes, int leaf_size) {
  if (boxes.empty()) return {};
  std::vector<BvhItem> items(boxes.size());
  for (std::uint32_t i = 0; i < boxes.size(); ++i) items[i] = bvh_item_of(boxes[i], i);
  BvhBuilder builder{items.data(), static_cast<std::size_t>(leaf_size)};
  builder.add_node(BvhRange(items), 0);

  Bvh tree{std::move(builder.nodes), std::vector<std::uint32_t>(items.size())};
  std::ranges::transform(items, tree.order.begin(), &BvhItem::number);
  return tree;
}

WideTree build_wide_tree(std::span<const WideLeaf> leaves) {
  if (leaves.empty()) return {};
  std::vector<BvhItem> items;
  items.reserve(leaves.size());
  for (const WideLeaf& leaf : leaves) items.push_back(bvh_item_of(leaf.box, items.size()));
  // A node has two leaves or is full. What is not used is never touched.
  WideTree nodes(leaves.size() * 4 / 7 + 2);
  WideTreeBuilder builder{leaves, nodes};
  builder.fill_node(0, BvhRange(items), 0);
  nodes.resize(builder.used);
  return nodes;
}

}  // namespace spokecity
