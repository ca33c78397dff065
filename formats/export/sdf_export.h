#pragma once

#include "formats/export/launch_pad.h"
#include "formats/export/moving_targets.h"
#include "formats/export/scene.h"
#include "formats/files/staged_folder.h"

namespace spokecity {

/// A Gazebo world in SDFormat 1.9: "world.sdf" and the files that it names by relative paths. The
/// scene has nodes by tile, with its colours folded, and `solids` are the world's.
void write_sdf(const World& world, const std::vector<Solid>& solids, const Scene& scene,
               const LaunchPad& pad, const MovingTargets& targets, const StagedFolder& folder);

}  // namespace spokecity
