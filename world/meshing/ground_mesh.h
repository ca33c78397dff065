#pragma once

#include "world/meshing/ground_patches.h"
#include "world/meshing/lattice_cut.h"
#include "world/meshing/mesh_builder.h"

namespace spokecity {

/// Adds the ground within a box as one surface without cracks or overlaps. Each place takes the
/// last patch that covers it, or `bare`. With the terrain's own lattice the surface is exact.
/// A skirt of `skirt_depth` metres hangs from the box's edges and closes the seam with the next.
void add_ground(const Box2& box, const GroundPatch& bare, const std::vector<GroundPatch>& patches,
                const Terrain& terrain, const Lattice& lattice, double skirt_depth,
                MeshBuilder& builder);

}  // namespace spokecity
