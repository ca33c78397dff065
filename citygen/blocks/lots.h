#pragma once

#include "citygen/blocks/blocks.h"
#include "citygen/blocks/site.h"
#include "citygen/geometry/ground_frame.h"
#include "world/base/random.h"

namespace spokecity {

/// A convex piece of a block that faces a street.
struct Lot {
  GroundFrame frame;  ///< From the middle of its front: x runs along the street, y away from it.
  Ring outline;       ///< In that frame, counter-clockwise.
  Zone zone;
};

/// Lots along every street of a block, the wider and longer streets first, so that those take the
/// corners. Each starts as a rectangle and is cut back from whatever it meets: none overlaps
/// another or anything on the site, whatever the block's shape. Without a `use` for the whole
/// block, each lot takes the one where it lies.
std::vector<Lot> cut_lots(const Block& block, std::optional<LandUse> use, const Site& site,
                          Random& random);

}  // namespace spokecity
