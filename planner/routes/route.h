#pragma once

#include <limits>
#include <vector>

#include "world/geometry/vectors.h"

namespace spokecity {

/// The rotation of a multirotor, and of an end of a fixed-wing route that may point any way.
inline constexpr double free_rotation = std::numeric_limits<double>::quiet_NaN();

struct Waypoint {
  Vec3 position{0, 0, 0};
  double rotation = free_rotation;  ///< The direction of flight, counter-clockwise from east.
};

/// What planners work on. The vehicle decides how one waypoint is joined to the next.
using Route = std::vector<Waypoint>;

}  // namespace spokecity
