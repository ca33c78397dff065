#pragma once

#include "sim/traffic/street_scene.h"

namespace spokecity {

/// Traffic keeps to the streets within this many metres of the box round all its starting places,
/// so that a few cars in a vast city cost little.
inline constexpr double traffic_range = 1500;

WayMap build_way_map(const StreetScene& scene, const PerMover<bool>& wanted);

}  // namespace spokecity
