#pragma once

#include <vector>

#include "world/geometry/vectors.h"

namespace spokecity {

/// Straight lines between points in the world frame.
using Path = std::vector<Vec3>;

inline double length_of(const Path& path) {
  double length = 0;
  for (std::size_t i = 1; i < path.size(); ++i) length += (path[i] - path[i - 1]).norm();
  return length;
}

}  // namespace spokecity
