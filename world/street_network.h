#pragma once

#include <array>
#include <vector>

#include "world/city.h"

// Roads as a graph, and the layout of a street across its width. What is painted on the ground and
// what drives or walks there both come from this. Traffic keeps to the right.
namespace spokecity {

/// Centre lines that come this close, in metres, meet.
inline constexpr double street_join_tolerance = 0.25;

/// Roads whose rises differ by more than this, in metres, pass one over the other.
inline constexpr double street_level_tolerance = 0.3;

/// A pedestrian crossing's extent along its street, in metres.
inline constexpr double crossing_length = 3;

/// Kerbs at junctions are rounded with this radius, in metres.
inline constexpr double kerb_radius = 4;

/// 2 on a major road at least 12 m wide, 0 on a path, otherwise 1.
int lanes_each_way(const Road& road);

/// How far right of the centre line the middle of a lane is; lane 0 is the innermost.
double lane_offset(const Road& road, int lane);

/// How far from the centre line, on either side, people walk. Street trees stand further out or
/// nearer the kerb: nothing solid comes within 0.6 m of this line at ground level.
double walking_offset(const Road& road);

/// Where a street meets a node.
struct StreetEnd {
  std::size_t node = 0;
  /// The distance along the street at which it is clear of the junction; 0 where there is none.
  double setback = 0;
  /// Whether a crossing is painted from `setback` to `setback + crossing_length`.
  bool crossing = false;
};

/// The stretch of one road between two nodes.
struct Street {
  std::size_t road = 0;  ///< An index into the roads given.
  Polyline points;       ///< From the first end's node to the second's.
  double length = 0;     ///< Between close junctions the two setbacks may add up to more.
  std::array<StreetEnd, 2> ends;
  double start = 0;  ///< How far along its road it begins.
};

/// A street as seen from a node: `end` is the one that is there.
struct StreetArm {
  std::size_t street = 0;
  int end = 0;

  bool operator==(const StreetArm&) const = default;
};

/// A junction, a join between two roads or a dead end.
struct StreetNode {
  Vec2 position{0, 0};
  std::vector<StreetArm> arms;  ///< Counter-clockwise.
  double rise = 0;              ///< Above the ground, for one on a deck.
};

struct StreetNetwork {
  std::vector<StreetNode> nodes;
  std::vector<Street> streets;

  /// The arm's centre line, leading away from its node.
  Polyline outward(const StreetArm& arm) const;
};

/// Cuts the roads, paths too, wherever they meet at one level. Takes time in proportion to their
/// length.
StreetNetwork build_street_network(const std::vector<Road>& roads);

/// How many sets of roads there are that do not meet each other.
std::size_t count_street_pieces(const std::vector<Road>& roads);

}  // namespace spokecity
