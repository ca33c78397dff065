#pragma once

#include <memory>
#include <vector>

#include "world/city.h"

namespace spokecity {

/// Roads this near a tile, in metres, can shape the junctions within it.
inline constexpr double junction_reach = 100;

/// The objects that one tile draws, each list in order of id. Those on the ground are shared with
/// the other tiles that they reach.
struct TileContent {
  template <typename Object>
  using List = std::vector<std::shared_ptr<const Object>>;

  List<Road> roads;
  List<FlatBuilding> flat_buildings;
  List<Water> waters;
  List<Building> buildings;
  List<Tree> trees;
  List<Wall> walls;
  List<Prop> props;
};

}  // namespace spokecity
