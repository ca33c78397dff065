#pragma once

#include "world/meshing/target_rig.h"

// The rigs of targets whose wheels or limbs move, and the boxes that hold them in every pose.
namespace spokecity {

TargetRig walker_rig(std::uint32_t variant, Color top);
Box3 walker_box(std::uint32_t variant);

/// One that is not `driven` is parked: it has no rider, and its lamps are off.
TargetRig vehicle_rig(TargetKind kind, std::uint32_t variant, Color paint, bool driven);
Box3 vehicle_box(TargetKind kind, std::uint32_t variant, bool driven);

/// A light there, and another mirrored in y = 0 unless it is in the middle.
std::vector<Lamp> headlights_at(const Vec3& place);

}  // namespace spokecity
