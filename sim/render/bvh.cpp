#include "sim/render/bvh.h"

#include <algorithm>
#include <array>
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
  if (!(extent > 1e-6F)) return items.size() / 2;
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

struct BvhBuilder {
  const BvhItem* first_item;
  std::size_t leaf_size;
  std::vector<kernel::BvhNode> nodes;

  std::int32_t add_node(const BvhRange& whole, int depth) {
    // Half of the greatest depth is enough to halve any number of items down to one.
    const bool evenly = depth >= kernel::deepest_bvh / 2;
    std::vector<BvhRange> parts{whole};
    parts.reserve(kernel::bvh_width);
    while (parts.size() < kernel::bvh_width) {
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
  for (std::uint32_t i = 0; i < boxes.size(); ++i) {
    const Eigen::Vector3f& low = boxes[i].min();
    const Eigen::Vector3f& high = boxes[i].max();
    const Eigen::Array4f lower(low.x(), low.y(), low.z(), 0);
    const Eigen::Array4f upper(high.x(), high.y(), high.z(), 0);
    // Rounding must never take a hit out of its box.
    const float margin = 5e-4F + 1e-6F * lower.abs().max(upper.abs()).maxCoeff();
    items[i] = {{lower - margin, upper + margin}, i};
  }
  BvhBuilder builder{items.data(), static_cast<std::size_t>(leaf_size)};
  builder.add_node(BvhRange(items), 0);

  Bvh tree{std::move(builder.nodes), std::vector<std::uint32_t>(items.size())};
  std::ranges::transform(items, tree.order.begin(), &BvhItem::number);
  return tree;
}

}  // namespace spokecity
