#pragma once

#include "pipeline/cities/imagery_sheets.h"
#include "sim/render/scene.h"
#include "world/base/progress.h"

namespace spokecity {

struct SceneContents {
  bool textures =
      true;  ///< Without them it is quicker to build, and fit for depth and lidar alone.
  bool aircraft = false;
  Viewpoints viewpoints;  ///< An orthophoto is kept finest near them.
};

/// The meshes and textures that the viewer shows at full detail, out to the horizon.
std::unique_ptr<RenderScene> build_render_scene(const World& world,
                                                std::span<const Target> targets = {},
                                                const Progress& progress = {},
                                                const SceneContents& options = {});

}  // namespace spokecity
