#pragma once

#include "sim/traffic/ways.h"

namespace spokecity {

/// Traffic keeps to the streets within this many metres of the box round all its starting places,
/// so that a few cars in a vast city cost little.
inline constexpr double traffic_range = 1500;

/// The ways for the `wanted` movers in the streets that reach into `area`. Those of `targets` that
/// stand still are obstacles.
WayMap build_way_map(const World& world, const Box2& area, const PerMover<bool>& wanted,
                     const std::vector<Target>& targets);

}  // namespace spokecity
