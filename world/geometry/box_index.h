#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "world/geometry/vectors.h"

namespace spokecity {

/// Finds the boxes that meet a box. Unlike a packed tree it can grow between queries. Queries are
/// thread-safe.
class BoxIndex {
 public:
  /// `cell` is in metres: about the size of the usual box or query.
  explicit BoxIndex(double cell = 64) : cell_(cell) {}

  /// Returns the box's number: 0 for the first, then 1, and so on.
  std::size_t add(const Box2& box);

  /// The numbers of the boxes that meet or touch `box`, ascending.
  std::vector<std::size_t> find(const Box2& box) const;

 private:
  /// Visits the key of each cell under the box, or returns false if they are more than `most`.
  template <typename Visit>
  bool for_each_cell(const Box2& box, double most, Visit visit) const;

  double cell_;
  std::vector<Box2> boxes_;
  std::vector<std::uint32_t> oversized_;
  std::unordered_map<std::uint64_t, std::vector<std::uint32_t>> cells_;
};

}  // namespace spokecity
