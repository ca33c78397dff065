#pragma once

#include "world/meshing/land_cover.h"

namespace spokecity {

/// The exact ground from the edge of `inner`, which holds the terrain's bounds, to the horizon.
/// Water that reaches the terrain's last edge goes on outwards.
Meshes surroundings_of(const Box2& inner, const World& world, const TextureCatalogue& catalogue);

}  // namespace spokecity
