#pragma once

#include "formats/export/launch_pad.h"
#include "formats/export/moving_targets.h"
#include "formats/export/scene.h"
#include "formats/files/staged_folder.h"
#include "formats/flight/mission_file.h"

namespace spokecity {

/// A Gazebo world in SDFormat 1.9: "world.sdf" and the files that it names by relative paths. The
/// scene has nodes by tile, with its colours folded, `solids` are the world's, and the targets are
/// in the site's frame.
void write_sdf(const World& world, const std::vector<Solid>& solids, const Scene& scene,
               const LaunchSite& site, Autopilot autopilot, const MovingTargets& targets,
               const StagedFolder& folder);

}  // namespace spokecity
