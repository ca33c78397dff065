#pragma once

#include <span>

#include "sim/traffic/street_scene.h"

namespace spokecity {

/// Up to `count` still pedestrians who face each other in twos, threes and fours, on plazas and in
/// parks. Each group is near one of the `footway_cells`, which are tried in order, and is out of
/// everyone's way.
std::vector<Target> standing_groups(const StreetScene& scene, const WayMap& map,
                                    std::span<const std::uint32_t> footway_cells, std::size_t count,
                                    std::uint64_t seed);

}  // namespace spokecity
