#pragma once

#include <span>

#include "world/geometry/pose.h"
#include "world/target.h"

// What is at a place or along a ray. An id is an object's, a `target_instance`, or 0 for bare
// ground.
namespace spokecity {

/// The targets and where they are now.
struct PosedTargets {
  std::span<const Target> targets;
  std::span<const Pose> poses;
};

/// Where a ray first meets the terrain, or the level ground beyond it; nothing for the sky.
/// `direction` is of unit length.
std::optional<Vec3> ground_along(const Terrain& terrain, const Vec3& eye, const Vec3& direction);

/// The topmost thing at a place, seen from above. Small things count from `slack` metres away.
Id pick_from_above(const City& city, const PosedTargets& moving, const Vec2& place, double slack);

struct Pick {
  Id id = 0;
  Vec3 point{0, 0, 0};
};

/// The first thing that a ray meets; nothing for the sky.
std::optional<Pick> pick_along(const World& world, const PosedTargets& moving, const Vec3& eye,
                               const Vec3& direction);

/// Whether a building at least `height` tall stands on the place.
bool is_indoors(const City& city, const Vec2& place, double height);

/// The nearest point of any road's centre line, and that road.
struct RoadPlace {
  const Road* road = nullptr;
  Station station;
};
std::optional<RoadPlace> nearest_road(const City& city, const Vec2& place, double within);

}  // namespace spokecity
