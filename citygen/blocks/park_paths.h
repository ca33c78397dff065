#pragma once

#include "citygen/blocks/blocks.h"
#include "citygen/blocks/site.h"
#include "world/base/random.h"

namespace spokecity {

/// Winding paths from a park's streets to its middle, or in a large park to a loop round it. Each
/// joins the street network.
std::vector<Road> lay_park_paths(const Block& block, const Vec2& middle, const Site& site,
                                 Random& random);

}  // namespace spokecity
