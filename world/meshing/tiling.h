#pragma once

#include <vector>

#include "world/meshing/city_mesher.h"

namespace spokecity {

/// Tiles start at the first post and span whole posts, so that no terrain cell is in two.
struct Tiling {
  Vec2 origin;
  double size;
  Box2 area;  ///< What the tiles cover: the terrain, and any of the city that lies beyond it.

  explicit Tiling(const World& world);

  /// The part of the tile that is within the area.
  Box2 box_of(const Tile& tile) const;

  /// The nearest, for a point outside them all.
  Tile tile_at(const Vec2& point) const;
  std::vector<Tile> tiles_under(const Box2& box) const;

  /// The tiles whose meshes depend on an object.
  std::vector<Tile> tiles_of(const Road& road) const;
  std::vector<Tile> tiles_of(const FlatBuilding& flat) const;
  std::vector<Tile> tiles_of(const Water& water) const;
  std::vector<Tile> tiles_of(const Building& building) const;
  std::vector<Tile> tiles_of(const Tree& tree) const;
  std::vector<Tile> tiles_of(const Wall& wall) const;
  std::vector<Tile> tiles_of(const Prop& prop) const;
};

}  // namespace spokecity
