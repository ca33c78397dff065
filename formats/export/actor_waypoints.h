#pragma once

#include "world/geometry/pose.h"

// Gazebo moves an actor along a Catmull-Rom spline whose tangents ignore the waypoints' times, so
// uneven steps make it surge and overshoot. Waypoints are therefore chosen against that spline.
namespace spokecity {

/// How far any point of an actor may be from its place at a sample of its track, in metres.
inline constexpr double actor_tolerance = 0.25;

/// Few of the track's samples, with its first and last. The body lies within `reach` metres of its
/// origin. Their headings run on past a whole turn, and must be written so.
Track actor_waypoints(const Track& track, double reach);

/// Whether it ends where it starts, so that it can be repeated without a jump.
bool is_closed_track(const Track& track, double reach);

}  // namespace spokecity
