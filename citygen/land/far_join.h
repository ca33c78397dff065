#pragma once

#include "world/city.h"

namespace spokecity {

/// What becomes of water that was dug up to the edge of a terrain's posts.
enum class EdgeWater {
  ends,
  flows_on  ///< A sea opens out to the horizon, and a river comes from a lake in its own valley.
};

/// Puts the far ground of `untouched` round the world's posts, which were reshaped from its own,
/// and bends it to meet their edge. Level ground gets far ground only for water to flow on in.
void join_far_ground(World& world, const Terrain& untouched, EdgeWater water);

}  // namespace spokecity
