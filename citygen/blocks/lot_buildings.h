#pragma once

#include "citygen/blocks/lots.h"
#include "world/base/random.h"

namespace spokecity {

/// A building for the lot's use, as it would stand on level ground, a little inside the lot; or
/// nothing if none fits.
std::optional<Building> design_building(const Lot& lot, Random& random);

}  // namespace spokecity
