#pragma once

#include <functional>

#include "planner/routes/motions.h"
#include "world/base/random.h"

// Ways to shorten a clear route. Its ends stay, and it stays clear.
namespace spokecity {

/// Pulls the route taut with random moves, about `effort` for each waypoint: cutting corners,
/// sliding waypoints along the edges that hold them, and dropping those that hold nothing. `stop`,
/// which may be empty, is asked before each move.
void tighten(Route& route, const Motions& motions, Random& random, int effort,
             const std::function<bool()>& stop = {});

/// Replaces the route by the shortest through any of its own and the other waypoints, so that it
/// takes the better side of each obstacle from either.
void cross_with(Route& route, const Route& others, const Motions& motions);

}  // namespace spokecity
