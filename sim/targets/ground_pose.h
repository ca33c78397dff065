#pragma once

#include "world/decks.h"
#include "world/geometry/pose.h"
#include "world/target.h"

namespace spokecity {

/// A pose seen from above.
struct PlanPose {
  Vec2 position{0, 0};
  double heading = 0;
  Footing footing;       ///< Tells a deck from what is under it. Only traffic knows it.
  double travelled = 0;  ///< As in a Pose.
  double speed = 0;
};

/// The target at its height above the ground, or above the deck that it is on. A vehicle lies as
/// its wheels would, and one on two does not roll; spheres and people stay upright.
Pose pose_over(const Decks& decks, const Target& target, const PlanPose& plan);

}  // namespace spokecity
