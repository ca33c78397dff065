#pragma once

#include <functional>

#include "planner/flight_rules.h"
#include "world/city.h"

namespace spokecity {

/// The usual state check: a cylinder against boxes and convex prisms in FCL's dynamic AABB tree. It
/// is just wide enough to keep the clearance between level states `step` apart. To FCL's advantage,
/// the ground is only looked up under the point. `world` must outlive the function.
std::function<bool(const Vec3&)> fcl_state_check(const World& world, const FlightRules& rules,
                                                 double step);

}  // namespace spokecity
