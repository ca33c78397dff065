#pragma once

#include "world/meshing/streets/street_plan.h"

namespace spokecity {

/// Whether traffic drives along the arm towards its node.
bool brings_traffic(const LocalStreets& local, const StreetArm& arm);

/// The outlines of the arrows in an arm's arriving lanes, which show the ways on from the junction.
/// Their tails are `distance` metres from the node. None where only minor two-way streets meet.
Polygons turn_arrows(const LocalStreets& local, const StreetArm& arm, DrivingSide side,
                     double distance);

}  // namespace spokecity
