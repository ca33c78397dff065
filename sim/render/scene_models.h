#pragma once

#include "sim/render/scene_state.h"

namespace spokecity {

/// Builds each distinct model of the instances, the targets and any aircraft into the scene's
/// store, and places the instances. Returns the models, whose triangles the scene must also hold in
/// order.
std::vector<Model> add_models(std::vector<Instances> instances, std::span<const Target> targets,
                              bool with_aircraft, RenderScene::State& scene);

}  // namespace spokecity
