#pragma once

#include <string>
#include <vector>

#include "world/geometry/polygon.h"

namespace spokecity {

/// Ground that may not be flown over at any height.
struct NoFlyZone {
  std::string name;  ///< May be empty.
  Polygon outline;
};

using NoFlyZones = std::vector<NoFlyZone>;

}  // namespace spokecity
