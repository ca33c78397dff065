#pragma once

#include <string>
#include <vector>

#include "world/city.h"

namespace spokecity {

/// A square ring road, 400 m a side, and two roads across it. Road 1 runs east, and passes 7 m over
/// road 2 in the middle: it is level for 20 m each way, and its ramps end 100 m out.
World overpass_world(Terrain terrain = {});

/// What is wrong with a world's decks, judged by their solids alone: a pier in a road, a ramp
/// steeper than `steepest`, a deck that ends in the air, or a city file that loses them.
std::vector<std::string> deck_faults(const World& world, double steepest);

/// From an elevation at a point up to the first solid of any deck; infinite under the open sky.
double headroom_at(const World& world, const Vec3& point);

}  // namespace spokecity
