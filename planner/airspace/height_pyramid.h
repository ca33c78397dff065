#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "world/geometry/grid.h"

namespace spokecity {

/// A height map with ever coarser copies, each cell the highest of the four beneath it, so that a
/// segment is walked in strides as long as the room below it allows.
class HeightPyramid {
 public:
  HeightPyramid() = default;
  explicit HeightPyramid(Grid heights);

  const Grid& base() const { return levels_->front(); }

  /// The first fraction of the segment, from `from` on, at which it is over a cell that it dips
  /// below. Every cell that it passes is accounted for. The segment lies over the map.
  std::optional<double> first_dip(const Vec3& a, const Vec3& b, double from = 0) const;

 private:
  std::shared_ptr<const std::vector<Grid>> levels_;  ///< Copies share them.
};

}  // namespace spokecity
