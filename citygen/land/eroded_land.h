#pragma once

#include <cstdint>
#include <optional>

#include "world/base/progress.h"
#include "world/geometry/grid.h"

namespace spokecity {

struct LandOptions {
  std::uint64_t seed = 1;
  Vec2 size{20'000, 20'000};
  double resolution = 25;
  std::optional<double> relief;  ///< The highest point; else 4% of the shorter side, up to 2000 m.
  double sea = 0.2;              ///< The share of the cells that are sea, to within a few percent.
  double erosion = 1;            ///< 0 leaves the landforms as they are.
};

/// Throws InputError, naming the option, the value and the bound.
void check_land_options(const LandOptions& options);

/// Heights in metres on cells that cover `size` round the origin. The sea is exactly 0 and reaches
/// the edge; all land is higher, and from each of its cells a path falls at every step to the sea
/// or the edge.
Grid eroded_land(const LandOptions& options, const Progress& progress = {});

}  // namespace spokecity
