#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "world/geometry/vectors.h"

namespace spokecity {

/// Finds the boxes that hold a point. It is refilled at every step of the traffic, so unlike
/// BoxIndex it allocates nothing once it has grown.
class NeighbourGrid {
 public:
  void clear(std::size_t expected_boxes) {
    heads_.assign(std::bit_ceil(8 * expected_boxes + 1), none);
    entries_.clear();
  }

  void add(const Box2& box, std::uint32_t owner) {
    for (std::int64_t row = square_of(box.min().y()); row <= square_of(box.max().y()); ++row) {
      for (auto column = square_of(box.min().x()); column <= square_of(box.max().x()); ++column) {
        std::uint32_t& head = heads_[slot_of(column, row)];
        entries_.push_back({box, owner, head});
        head = static_cast<std::uint32_t>(entries_.size() - 1);
      }
    }
  }

  /// Whether `test(owner)` holds for any box that holds the point.
  template <typename Test>
  bool any_at(const Vec2& point, const Test& test) const {
    for (std::uint32_t at = heads_[slot_of(square_of(point.x()), square_of(point.y()))]; at != none;
         at = entries_[at].next) {
      if (entries_[at].box.contains(point) && test(entries_[at].owner)) return true;
    }
    return false;
  }

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  struct Entry {
    Box2 box;
    std::uint32_t owner;
    std::uint32_t next;
  };

  /// Squares are 64 m a side, counted from far enough south-west that truncation rounds down.
  static std::int64_t square_of(double metres) {
    return static_cast<std::int64_t>(metres / 64 + 1e7);
  }

  std::size_t slot_of(std::int64_t column, std::int64_t row) const {
    return static_cast<std::size_t>(column * 73'856'093 + row * 19'349'663) & (heads_.size() - 1);
  }

  std::vector<std::uint32_t> heads_;
  std::vector<Entry> entries_;
};

}  // namespace spokecity
