#pragma once

#include "sim/render/scene_state.h"

namespace spokecity {

/// Prepares a run of the city's packed triangles for rays, in `scene.centred`, and returns their
/// leaves. A mesh lists neighbours together, so a leaf is a run too, and nothing is sorted.
std::vector<WideLeaf> city_leaves(RenderScene::State& scene, std::size_t first, std::size_t count);

}  // namespace spokecity
