#pragma once

#include "sim/render/scene_state.h"

namespace spokecity {

/// The highest surface over each cell, to the nearest 1/64 m, in the scene's frame. Of the placed
/// models only plants count, and wires do not: the others are thin, or have contact shadows.
Grid highest_surfaces(const RenderScene::State& scene, const Box2& built_area);

}  // namespace spokecity
