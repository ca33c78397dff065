#pragma once

#include "world/far_ground.h"
#include "world/meshing/land_cover.h"

namespace spokecity {

/// The exact ground of a block's cells, but for those in `left_out`, as it looks from afar.
Meshes build_ring_block(const CellBlock& block, const Box2& left_out, const Terrain& terrain,
                        const LandCover& cover, const TextureCatalogue& catalogue);

}  // namespace spokecity
