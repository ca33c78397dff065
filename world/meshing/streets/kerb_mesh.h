#pragma once

#include "world/meshing/mesh_builder.h"
#include "world/meshing/streets/street_plan.h"

namespace spokecity {

/// Across a kerb: the top of its face, the back of its stone, and where it meets the pavement.
using KerbSection = std::array<Vec3, 3>;

/// A stretch of raised kerb, with the carriageway on its left.
using KerbRun = std::vector<KerbSection>;

/// Those of a fine plan that belong to the box. They join up with those of the boxes round it.
std::vector<KerbRun> kerb_runs(const StreetPlan& plan, const Box2& box, const Terrain& terrain);

void add_kerbs(const std::vector<KerbRun>& runs, const TextureCatalogue& catalogue,
               MeshBuilder& builder);

}  // namespace spokecity
