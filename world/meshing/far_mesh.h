#pragma once

#include "world/meshing/ground_patches.h"
#include "world/meshing/mesh_builder.h"
#include "world/meshing/tile_content.h"

namespace spokecity {

/// A whole tile at `Detail::far`, ground and all, with terrain cells of `spacing` metres. Each
/// patch of `land` covers those before it, and the first lies everywhere.
void add_far_tile(const Box2& box, const TileContent& content, const std::vector<GroundPatch>& land,
                  const Terrain& terrain, double spacing, MeshBuilder& builder);

}  // namespace spokecity
