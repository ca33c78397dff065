#pragma once

#include "planner/routes/motions.h"

// What a fixed-wing aircraft, which cannot stop, can do at the end of a path.
namespace spokecity {

/// A level circle of the turn radius.
struct LoiterCircle {
  Vec3 center{0, 0, 0};
  double radius = 0;
  bool clockwise = false;
};

/// A clear one that starts at the pose, if there is one.
std::optional<LoiterCircle> loiter_circle_from(const Waypoint& pose, const Motions& motions);

/// The poses at a stop that have one: itself, or if its rotation is free, those at whole degrees.
Route loiter_poses_at(const Waypoint& stop, const Motions& motions);

/// Whether a search by turns, climbs and descents finds a loiter circle, or a way on that is as
/// long as two.
bool can_fly_on(const Waypoint& pose, const Motions& motions);

}  // namespace spokecity
