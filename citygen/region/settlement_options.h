#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "world/base/input_error.h"
#include "world/geometry/vectors.h"

namespace spokecity {

inline constexpr Range region_side_range{1000, 60'000, "m"};
inline constexpr Range towns_range{1, 200};
inline constexpr Range town_size_range{200, 4000, "m"};

struct SettlementOptions {
  std::uint64_t seed = 1;
  Vec2 size{20'000, 20'000};  ///< Centred on the origin.
  int towns = 8;
  double min_spacing = 2500;  ///< Between any two towns' centres.
  double max_spacing = 7000;  ///< From each town's centre to its nearest neighbour's.
  double town_size = 1400;    ///< About the width of the largest town.
  double max_height = 60;
  std::optional<double> river_area;  ///< The square metres that a stream drains to be a river.

  Box2 bounds() const { return {-size / 2, size / 2}; }

  /// The side of the cells on which sites, territories and routes are found.
  double survey_spacing() const { return std::max(25.0, std::ceil(size.maxCoeff() / 480)); }

  /// The least that `min_spacing` may be: each town needs a few of those cells to itself.
  double least_spacing() const { return std::max(250.0, 6 * survey_spacing()); }
};

/// Throws InputError, naming the option, the value and the bound.
void check_settlement_options(const SettlementOptions& options);

}  // namespace spokecity
