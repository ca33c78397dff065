#pragma once

#include "planner/benchmark/reference/grown_footprints.h"

namespace spokecity {

/// The shortest way between two places, seen from above.
struct WayInPlan {
  double at_least = 0;  ///< Its length if it was found; infinity if there is none.
  Polyline line;        ///< Empty if it was not.
};

struct WayLimits {
  double altitude = std::numeric_limits<double>::max();  ///< What is lower is flown over.

  /// The search gives up once the way is known to be this long, or after this many steps.
  double longest = std::numeric_limits<double>::infinity();
  int steps = 2'000'000;
};

/// Exact: A* on the tangent visibility graph of the footprints, within their area.
WayInPlan shortest_way_in_plan(GrownFootprints& footprints, const Vec2& start, const Vec2& goal,
                               const WayLimits& limits = {});

}  // namespace spokecity
