#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

namespace spokecity {

/// The numbers below a count, in sets that can be joined. Each starts alone.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parent_(count) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  /// The member that stands for its whole set.
  std::size_t root_of(std::size_t member) {
    while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
    return member;
  }

  /// The root of `first` stays the root. Callers break ties by it, so output depends on that.
  void join(std::size_t first, std::size_t second) {
    const std::size_t root = root_of(first);
    parent_[root_of(second)] = root;
  }

 private:
  std::vector<std::size_t> parent_;
};

}  // namespace spokecity
