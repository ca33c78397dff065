#pragma once

#include "world/city.h"

namespace spokecity {

/// Raises the ground under each bridge to the banks' height and adds a parapet on each side.
void build_bridges(World& world);

}  // namespace spokecity
