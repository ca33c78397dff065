#pragma once

#include "planner/flight_rules.h"
#include "planner/obstacles/obstacles.h"

namespace spokecity {

/// What a straight leg must keep to if it is to replace a stretch of a path. In metres.
struct ThinningRules {
  double tolerance = 1;  ///< From each point that it replaces.
  double clearance = FlightRules{}.clearance;
  double ceiling = FlightRules{}.ceiling;  ///< Above the bare ground.
  bool pass_under = false;
};

/// Some of the path's points, with its first and last. Each leg between them is one of the path's
/// own, or keeps the rules exactly.
Path thinned_path(const Obstacles& obstacles, const Path& path, const ThinningRules& rules);

}  // namespace spokecity
