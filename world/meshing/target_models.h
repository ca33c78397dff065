#pragma once

#include <string>
#include <tuple>

#include "world/meshing/mesh.h"
#include "world/target.h"

namespace spokecity {

/// The whole model at rest and at true size, in the body's axes (x forward, y left, z up), coloured
/// by its vertices alone. Its labels have the target's class and instance 0.
Mesh target_model(const Target& target);

/// A box that holds it in every pose of its wheels and limbs, in the body's axes.
Box3 target_box(const Target& target);

/// Targets with equal keys have the same model.
using ModelKey = std::tuple<TargetKind, std::string, double, std::uint32_t, bool>;
ModelKey model_key_of(const Target& target);

}  // namespace spokecity
