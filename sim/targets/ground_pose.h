#pragma once

#include "world/geometry/pose.h"
#include "world/target.h"

namespace spokecity {

/// A pose seen from above.
struct PlanPose {
  Vec2 position{0, 0};
  double heading = 0;
};

/// The target at its height above the ground. A vehicle lies as its four wheels would; spheres and
/// people stay upright.
Pose pose_over(const Terrain& terrain, const Target& target, const PlanPose& plan);

}  // namespace spokecity
