#pragma once

#include <vector>

#include "planner/airspace/airspace.h"

namespace spokecity {

/// Whether the ground leaves room to keep the clearance anywhere beneath the solid.
bool is_off_the_ground(const Solid& solid, const Airspace& airspace);

/// The numbers, ascending, of the solids that a path from `a` to `b` of at most `longest` metres
/// might pass under. To such a path every other solid is as if it reached down to the ground.
std::vector<std::size_t> overhangs_between(const Airspace& airspace, const Vec3& a, const Vec3& b,
                                           double longest);

}  // namespace spokecity
