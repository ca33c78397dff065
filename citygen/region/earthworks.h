#pragma once

#include <optional>

#include "citygen/land/rivers.h"
#include "world/city.h"

// Beds for roads and rivers, cut into the ground. The sea, where there is one, stays as it is.
namespace spokecity {

/// Makes the ground level across each line, and evens out its bumps along it.
void grade_roads(Terrain& terrain, const std::vector<Polyline>& lines, double half_width,
                 std::optional<double> sea_level);

/// Sinks the rivers into the ground, level from bank to bank and falling towards their mouths, and
/// returns the surface of each. None overlaps another or the sea.
std::vector<Polygons> dig_rivers(Terrain& terrain, const std::vector<River>& rivers,
                                 const Polygons& sea, std::optional<double> sea_level);

}  // namespace spokecity
