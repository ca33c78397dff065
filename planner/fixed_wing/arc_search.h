#pragma once

#include <functional>

#include "planner/routes/motions.h"

namespace spokecity {

struct ArcSearchOptions {
  double turn = radians(20);  ///< Of one arc. It sets the size of the search's cells too.
  bool backwards = false;     ///< From the goal, which is quicker where that is the harder end.
  bool rough = false;  ///< Where there is plenty of height, the height map will do for obstacles.
  double longest = std::numeric_limits<double>::infinity();  ///< Seen from above.
};

/// Hybrid A* over place and heading, by tightest turns and straight lines. Each state holds the
/// whole range of heights that can be reached there, so a narrow band over steep ground costs no
/// more than a wide one. It passes under nothing. Returns a clear route with many waypoints, or
/// none. `stop` is asked once an iteration, which is about one state.
Route search_arcs(const Waypoint& start, const Waypoint& goal, const Motions& motions,
                  const ArcSearchOptions& options, const std::function<bool()>& stop);

}  // namespace spokecity
