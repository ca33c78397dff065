#pragma once

#include "planner/airspace/airspace.h"

// Two slow searches that share only the collision check with the default planner. Each gives the
// length of a clear path, or infinity if it finds none that is shorter than `longest`.
namespace spokecity {

/// A* on the whole visibility graph. On flat ground with both ends at the ceiling the shortest path
/// is level, and this is within about 0.1% of it.
double level_optimum(const Airspace& airspace, const Vec3& start, const Vec3& goal, double longest);

/// Lazy Theta* on a 3D lattice whose layers hang from the ceiling. Its path is then tightened at
/// length, as the lattice alone is out by more than the planner is.
double lattice_length(const Airspace& airspace, const Vec3& start, const Vec3& goal, double spacing,
                      double longest);

}  // namespace spokecity
