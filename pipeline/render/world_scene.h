#pragma once

#include "sim/render/scene.h"
#include "world/base/progress.h"

namespace spokecity {

/// The meshes and textures that the viewer shows at full detail, out to the horizon.
std::unique_ptr<RenderScene> build_render_scene(const World& world,
                                                std::span<const Target> targets = {},
                                                const Progress& progress = {});

}  // namespace spokecity
