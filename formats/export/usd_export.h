#pragma once

#include "formats/export/launch_pad.h"
#include "formats/export/moving_targets.h"
#include "formats/export/scene.h"
#include "formats/files/staged_folder.h"

namespace spokecity {

/// An OpenUSD stage: "world.usda" and its textures. The scene has nodes by object, with its colours
/// folded, `solids` are the world's, and the targets are in the site's frame.
void write_usd(const World& world, const std::vector<Solid>& solids, const Scene& scene,
               const LaunchSite& site, const MovingTargets& targets, const StagedFolder& folder);

}  // namespace spokecity
