#pragma once

#include "world/meshing/city_mesher.h"
#include "world/meshing/mesh_builder.h"

// The meshes of what stands on the ground. A building's or a wall's mesh is the surface of its
// solids; a tree's lies within them.
namespace spokecity {

/// The building's body names its textures.
void add_building(const Building& building, const Terrain& terrain,
                  const TextureCatalogue& catalogue, Detail detail, MeshBuilder& builder);

void add_wall(const Wall& wall, const Terrain& terrain, const TextureCatalogue& catalogue,
              MeshBuilder& builder);

void add_tree(const Tree& tree, const Terrain& terrain, const TextureCatalogue& catalogue,
              Detail detail, MeshBuilder& builder);

}  // namespace spokecity
