#pragma once

#include "world/meshing/mesh_builder.h"
#include "world/meshing/texture_catalogue.h"
#include "world/meshing/tile_content.h"

namespace spokecity {

/// A whole tile at `Detail::far`, ground and all, with terrain cells of `spacing` metres.
void add_far_tile(const Box2& box, const TileContent& content, const Terrain& terrain,
                  const TextureCatalogue& catalogue, double spacing, MeshBuilder& builder);

}  // namespace spokecity
