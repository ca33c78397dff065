#pragma once

#include <cstdint>
#include <optional>

#include "world/base/input_error.h"
#include "world/base/progress.h"
#include "world/geometry/grid.h"

namespace spokecity {

struct LandOptions {
  std::uint64_t seed = 1;
  Vec2 size{20'000, 20'000};
  std::optional<double> resolution;
  std::optional<double> relief;  ///< The highest point; else 4% of the shorter side, up to 2000 m.
  double sea = 0.2;              ///< The share of the cells that are sea, to within a few percent.
  double erosion = 1;            ///< 0 leaves the landforms as they are.

  /// Without a resolution, 1/800 of the longer side, in whole metres.
  double cell_side() const {
    return resolution.value_or(
        std::max(1.0, std::floor(std::min(size.maxCoeff() / 800, size.minCoeff() / 32))));
  }
};

inline constexpr Range land_side_range{500, 200'000, "m"};
inline constexpr Range relief_range{1, 8000, "m"};
inline constexpr Range sea_share_range{0, 0.9};
inline constexpr Range erosion_range{0, 10};

/// Throws InputError, naming the option, the value and the bound.
void check_land_options(const LandOptions& options);

/// Heights in metres on cells that cover `size` round the origin. The sea is exactly 0 and reaches
/// the edge; all land is higher, and from each of its cells a path falls at every step to the sea
/// or the edge.
Grid eroded_land(const LandOptions& options, const Progress& progress = {});

}  // namespace spokecity
