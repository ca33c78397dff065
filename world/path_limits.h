#pragma once

#include "world/base/input_error.h"
#include "world/path.h"

namespace spokecity {

/// No east, north or up of a path is further from 0, in metres.
inline constexpr double farthest_path_coordinate = 1e6;

/// A fixed-wing path has a row at least this often, in metres.
inline constexpr double fixed_wing_row_spacing = 2;

/// For a path that no reader has checked. Throws InputError.
inline void require_valid_path(const Path& path) {
  require_argument(path.size() >= 2, "a path needs two points or more");
  for (const Vec3& point : path) {
    for (const double value : point) {
      require_within("a coordinate of the path", value, -farthest_path_coordinate,
                     farthest_path_coordinate, "m");
    }
  }
}

}  // namespace spokecity
