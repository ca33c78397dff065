#pragma once

#include "formats/export/launch_pad.h"
#include "formats/export/moving_targets.h"
#include "formats/files/staged_folder.h"

namespace spokecity {

/// A MuJoCo model: "world.xml", its height field, and the targets' tracks. The target with id n is
/// mocap body n - 1. The targets are in the site's frame.
void write_mjcf(const World& world, const LaunchSite& site, const MovingTargets& targets,
                const StagedFolder& folder);

}  // namespace spokecity
