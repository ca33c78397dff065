#include "sim/simulation/neighbours.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace spokecity {

/// Each ball is hashed by the cell of its centre. Cells are twice as wide as the widest ball, so
/// its neighbours are in the four that are nearest to it.
void Neighbours::join_overlapping(std::span<const Ball> balls, DisjointSets& sets) {
  constexpr std::uint32_t none = ~0U;
  const double per_metre = 0.25 / std::max(std::ranges::max(balls, {}, &Ball::radius).radius, 0.01);
  const std::uint64_t buckets = std::bit_ceil(4 * balls.size());
  const auto bucket_of = [&](std::int64_t column, std::int64_t row) -> std::uint32_t& {
    return first_in_bucket_[static_cast<std::uint64_t>(column * 73'856'093 + row) & (buckets - 1)];
  };
  first_in_bucket_.assign(buckets, none);
  next_in_bucket_.resize(balls.size());
  for (std::uint32_t i = 0; i < balls.size(); ++i) {
    if (balls[i].radius < 0) continue;
    // Shifted to be positive, so that a cast rounds down.
    const Vec2 place = plan_of(balls[i].center).array() * per_metre + 0x1p30;
    const auto column = static_cast<std::int64_t>(place.x() - 0.5);
    const auto row = static_cast<std::int64_t>(place.y() - 0.5);
    for (int cell = 0; cell < 4; ++cell) {
      for (std::uint32_t j = bucket_of(column + cell / 2, row + cell % 2); j != none;
           j = next_in_bucket_[j]) {
        const double reach = balls[i].radius + balls[j].radius;
        if ((balls[i].center - balls[j].center).squaredNorm() <= reach * reach) sets.join(j, i);
      }
    }
    next_in_bucket_[i] = std::exchange(
        bucket_of(static_cast<std::int64_t>(place.x()), static_cast<std::int64_t>(place.y())), i);
  }
}

void Neighbours::group(std::span<const Ball> balls) {
  DisjointSets sets(balls.size());
  if (balls.size() > 1) join_overlapping(balls, sets);
  roots_.resize(balls.size());
  members_.resize(balls.size());
  std::iota(members_.begin(), members_.end(), 0);
  for (const std::uint32_t i : members_) roots_[i] = sets.root_of(i);
  if (!std::ranges::is_sorted(roots_)) {
    std::ranges::sort(members_, {}, [this](std::uint32_t i) { return std::pair(roots_[i], i); });
  }
  starts_.clear();
  for (std::uint32_t i = 0; i < members_.size(); ++i) {
    if (i == 0 || roots_[members_[i]] != roots_[members_[i - 1]]) starts_.push_back(i);
  }
  starts_.push_back(members_.size());
}

}  // namespace spokecity
