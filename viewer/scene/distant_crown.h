#pragma once

#include "world/meshing/instance.h"

namespace spokecity {

/// Gives a model that has leaves one more level, for where it is a few pixels wide: a double
/// pyramid in their mean colour. Most trees in a wide view are that far, and a software renderer's
/// time goes with their vertices.
void add_distant_crown(Model& model);

}  // namespace spokecity
