#pragma once

#include "citygen/blocks/lots.h"
#include "world/base/random.h"

// Designs that take a whole block, given as one lot. They stand on level ground until settled.
namespace spokecity {

/// One building round a courtyard, or nothing if the block is too small or too large for it.
std::optional<Building> design_courtyard(const Lot& block, Random& random);

/// A nave, a transept and a tower with a spire.
std::optional<Building> design_church(const Lot& block, Random& random);

/// A curtain wall with corner towers, and a keep within.
std::vector<Building> design_castle(const Lot& block);

/// A farmhouse and a barn by the lane.
std::vector<Building> design_farmstead(const Lot& block, Random& random);

}  // namespace spokecity
