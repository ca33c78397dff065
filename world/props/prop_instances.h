#pragma once

#include "world/meshing/instance.h"

namespace spokecity {

/// One for a standing prop, one for each panel of a run, and one for each span of a wire. All lie
/// within `solids_of` the prop.
void add_prop_instances(const Prop& prop, const Terrain& terrain, Instances& instances);

}  // namespace spokecity
