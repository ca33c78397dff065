#pragma once

#include <functional>
#include <span>

#include "world/solids.h"

// The kerbs of a city of full detail. A kerb is a low ridge along the edge of a carriageway,
// dropped at crossings and paths. The pavement behind it is the terrain itself, so feet, wheels and
// props stand at `Terrain::height_at`. Kerbs are in the height map, and are not solids.
namespace spokecity {

/// Above the terrain, in metres.
inline constexpr double kerb_height = 0.12;

/// How far from the carriageway's edge the ridge has sunk back into the pavement, in metres.
inline constexpr double kerb_reach = 0.5;

/// Calls `visit` with batches of prisms whose tops are the kerbs' surface; never for a plain city.
void for_kerb_tops(const World& world, const std::function<void(std::span<const Solid>)>& visit);

}  // namespace spokecity
