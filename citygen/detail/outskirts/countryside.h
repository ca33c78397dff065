#pragma once

#include "citygen/detail/add_detail.h"
#include "citygen/geometry/keep_outs.h"
#include "citygen/streets/waterside.h"

namespace spokecity {

/// The land round a town, and what has been put on it so far.
struct Countryside {
  /// Roads may leave from this many metres within the town's bounds.
  static constexpr double exit_depth = 300;

  Countryside(World& world, const DetailRequest& request);

  /// Whether a disc is clear of the city's water and of the far ground's.
  bool is_dry(const Vec2& center, double radius) const;

  void add_road(Road road);

  /// No taller than the request allows.
  void add_tree(const Vec2& point, double height, TreeKind kind);

  World& world;
  const DetailRequest& request;
  Waterside waterside;
  KeepOuts roads;  ///< With their pavements.
  KeepOuts built;  ///< Buildings, walls, and the plots of the outskirts.
};

/// A road out of town, from its start there.
struct OuterRoad {
  Polyline line;
  double paved_length = 0;  ///< It has pavements this far.
  std::uint64_t number = 0;
};

/// Adds roads that continue the town's main ones on all sides, along gentle and dry ground.
std::vector<OuterRoad> lay_outer_roads(Countryside& country);

/// The road of the stretch that lies `distance` metres out, without its points.
Road outer_road_at(const OuterRoad& road, double distance);

/// Adds houses, sheds and farms, ever sparser outwards, and a hamlet where the road ends.
void build_along(const OuterRoad& road, Countryside& country);

/// Adds trees on the land cover's hedgerows and in its woods, near the town and its roads.
void plant_countryside(const std::vector<OuterRoad>& roads, Countryside& country);

}  // namespace spokecity
