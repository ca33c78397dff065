#pragma once

#include "world/meshing/streets/street_plan.h"

namespace spokecity {

/// The streets of a city of full detail, each patch covering those before it. They are right within
/// the box. Stop lines, arrows and repairs come only with `fine`.
std::vector<GroundPatch> worn_street_patches(const StreetPlan& plan, const Box2& box,
                                             const TextureCatalogue& catalogue, DrivingSide side,
                                             bool fine);

}  // namespace spokecity
