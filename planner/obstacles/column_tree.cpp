#include "planner/obstacles/column_tree.h"

#include <tbb/parallel_invoke.h>

#include "world/geometry/grid.h"

namespace spokecity {

Column Column::holding(const Box2& box, double top) {
  return {-float_above(-box.min().x()), -float_above(-box.min().y()), float_above(box.max().x()),
          float_above(box.max().y()), float_above(top)};
}

struct ColumnTree::Item {
  Eigen::Vector2f place;
  std::uint32_t number;
};

ColumnTree::ColumnTree(const std::vector<Column>& columns) {
  if (columns.empty()) return;
  std::vector<Item> items;
  items.reserve(columns.size());
  for (const Column& column : columns) {
    // The point nearest the origin, and not the middle: the ground's outer columns are vast.
    items.push_back(
        {{std::clamp(0.0F, column.west, column.east), std::clamp(0.0F, column.south, column.north)},
         static_cast<std::uint32_t>(items.size())});
  }
  nodes_.resize(2 * items.size() - 1);
  build(items.data(), items.data() + items.size(), 0, columns);
}

void ColumnTree::build(Item* first, Item* last, std::uint32_t at,
                       const std::vector<Column>& columns) {
  const auto count = static_cast<std::uint32_t>(last - first);
  if (count == 1) {
    nodes_[at] = {columns[first->number], at + 1, first->number};
    return;
  }
  Eigen::AlignedBox2f spread;
  for (const Item* item = first; item != last; ++item) spread.extend(item->place);
  const int axis = spread.sizes().x() >= spread.sizes().y() ? 0 : 1;
  Item* middle = first + count / 2;
  std::nth_element(first, middle, last,
                   [axis](const Item& a, const Item& b) { return a.place[axis] < b.place[axis]; });

  const std::uint32_t second = at + 2 * (count / 2);
  const auto build_first = [&] { build(first, middle, at + 1, columns); };
  const auto build_second = [&] { build(middle, last, second, columns); };
  if (count > 8192) {
    tbb::parallel_invoke(build_first, build_second);
  } else {
    build_first();
    build_second();
  }
  const Column& a = nodes_[at + 1].column;
  const Column& b = nodes_[second].column;
  nodes_[at] = {{std::min(a.west, b.west), std::min(a.south, b.south), std::max(a.east, b.east),
                 std::max(a.north, b.north), std::max(a.top, b.top)},
                at + 2 * count - 1};
}

}  // namespace spokecity
