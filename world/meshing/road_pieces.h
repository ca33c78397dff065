#pragma once

#include <vector>

#include "world/meshing/tile_content.h"

namespace spokecity {

/// A stretch of a road, and how far along the whole road it starts.
struct RoadPiece {
  const Road* road = nullptr;
  Polyline points;
  double start = 0;
};

/// The stretches of the tile's roads that lie on the ground within a box.
std::vector<RoadPiece> road_pieces_in(const TileContent& content, const Box2& box);

}  // namespace spokecity
