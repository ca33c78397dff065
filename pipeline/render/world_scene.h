#pragma once

#include "sim/render/scene.h"

namespace spokecity {

/// The meshes and textures that the viewer shows at full detail, out to the horizon.
std::unique_ptr<RenderScene> build_render_scene(const World& world,
                                                std::span<const Target> targets = {});

}  // namespace spokecity
