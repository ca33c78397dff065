#include "world/geometry/box_index.h"

#include <algorithm>

namespace spokecity {

template <typename Visit>
bool BoxIndex::for_each_cell(const Box2& box, double most, Visit visit) const {
  if (box.isEmpty()) return true;
  const Eigen::Array2d first = (box.min() / cell_).array().floor();
  const Eigen::Array2d last = (box.max() / cell_).array().floor();
  if (!((last - first + 1).prod() <= most)) return false;
  for (auto row = static_cast<std::int64_t>(first.y()); row <= last.y(); ++row) {
    for (auto column = static_cast<std::int64_t>(first.x()); column <= last.x(); ++column) {
      visit(static_cast<std::uint64_t>(row) << 32 | static_cast<std::uint32_t>(column));
    }
  }
  return true;
}

std::size_t BoxIndex::add(const Box2& box) {
  const auto number = static_cast<std::uint32_t>(boxes_.size());
  boxes_.push_back(box);
  if (!for_each_cell(box, 1024, [&](std::uint64_t key) { cells_[key].push_back(number); })) {
    oversized_.push_back(number);
  }
  return number;
}

std::vector<std::size_t> BoxIndex::find(const Box2& box) const {
  std::vector<std::size_t> found;
  const auto consider = [&](std::size_t number) {
    if (boxes_[number].intersects(box)) found.push_back(number);
  };
  const bool visited = for_each_cell(box, boxes_.size(), [&](std::uint64_t key) {
    const auto cell = cells_.find(key);
    if (cell != cells_.end()) std::ranges::for_each(cell->second, consider);
  });
  if (visited) {
    std::ranges::for_each(oversized_, consider);
  } else {
    for (std::size_t number = 0; number < boxes_.size(); ++number) consider(number);
  }
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

}  // namespace spokecity
