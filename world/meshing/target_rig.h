#pragma once

#include <functional>
#include <vector>

#include "world/geometry/pose.h"
#include "world/meshing/instance.h"

namespace spokecity {

/// A target as rigid parts, so that every point's motion is exact. Its colours are in its vertices.
struct TargetRig {
  /// At most 32, each in the body's axes as it is at rest. The first is the body, and holds any
  /// lamps.
  std::vector<Model> parts;
  /// Where a part is, for a pose's `travelled` and `speed`. It stays within `target_box`. Empty
  /// where there is only the body.
  std::function<Eigen::Isometry3d(std::size_t part, const Pose& pose)> body_from_part;
};

/// Targets with the same `model_key_of` have the same rig.
TargetRig target_rig(const Target& target);

}  // namespace spokecity
