#pragma once

#include "planner/routes/motions.h"

namespace spokecity {

/// A way to reach a pose.
struct Link {
  double length = std::numeric_limits<double>::infinity();  ///< With that of its source.
  std::size_t source = 0;
  Route route;  ///< From the source to the target. Empty if there is none.
};

/// Poses at one place, then any that may be flown through, then poses at another place.
struct PoseGraph {
  Route sources;
  std::vector<double> source_lengths;  ///< Already flown. Infinity leaves that source out.
  Route between;
  Route targets;
};

enum class Joining {
  each_target,
  nearest_target,
  without_obstacles,  ///< Each target, as if the air were empty.
};

/// The shortest clear way to each target, by A* over all pairs of poses. A curve is made and
/// checked only once it could be the best.
std::vector<Link> join_poses(const PoseGraph& graph, const Motions& motions, Joining joining);

/// The one of least length. There is at least one.
const Link& shortest_of(const std::vector<Link>& links);

/// The stop itself, and if its rotation is free, so many evenly turned ones too.
Route fan_at(const Waypoint& stop, int count);

}  // namespace spokecity
