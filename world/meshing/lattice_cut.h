#pragma once

#include <functional>

#include "world/geometry/polygon.h"

namespace spokecity {

/// The lines along which the ground folds: square cells, each split from south-west to north-east.
struct Lattice {
  Vec2 origin{0, 0};
  double spacing = 1;
};

/// Cuts a convex counter-clockwise ring into pieces that each lie within one of the lattice's
/// triangles, and so are flat on the ground. Two rings that share an edge get exactly the same
/// points along it, which leaves no crack.
void cut_along(const Lattice& lattice, const Ring& convex,
               const std::function<void(const Ring&)>& take);

}  // namespace spokecity
