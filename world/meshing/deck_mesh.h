#pragma once

#include "world/meshing/city_mesher.h"
#include "world/meshing/mesh_builder.h"
#include "world/meshing/tile_content.h"

namespace spokecity {

/// Adds the pieces of deck whose middles are in the box, with their parapets and piers.
void add_decks(const Box2& box, const TileContent& content, const Terrain& terrain,
               const TextureCatalogue& catalogue, Detail detail, CityDetail wear,
               MeshBuilder& builder);

}  // namespace spokecity
