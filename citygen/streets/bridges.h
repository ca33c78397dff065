#pragma once

#include "world/city.h"

namespace spokecity {

/// Raises the ground under each bridge to the banks' height and adds a parapet on each side.
void build_bridges(World& world);

/// Whether a wall is one of those parapets.
bool is_causeway_parapet(const Wall& wall);

}  // namespace spokecity
