#pragma once

#include "world/meshing/instance.h"

namespace spokecity {

/// A tree of a city of full detail: one of its species' models, turned and scaled to lie within its
/// solids. The leaves are single triangles that are seen from both sides.
Instance tree_instance(const Tree& tree, const Terrain& terrain, Season season);

}  // namespace spokecity
