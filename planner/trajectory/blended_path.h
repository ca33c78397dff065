#pragma once

#include <optional>
#include <span>
#include <vector>

#include "planner/trajectory/manoeuvre.h"

// Straight legs whose corners are cut by blends. A blend is one manoeuvre from the velocity along
// one leg to the same speed along the next; a leg speeds up, cruises and slows down.
namespace spokecity {

struct Bend {
  Vec3 position{0, 0, 0};
  std::optional<Vec3> via;  ///< Where the middle of its blend must be.

  /// The speed that the blend is shaped for. At 0 there is no blend, and the aircraft stops.
  double top_speed = 0;

  /// What `shape_blend` makes of those: the legs' directions, the blend's timing at its top speed,
  /// and the metres that it takes from each leg.
  Vec3 in{0, 0, 0};
  Vec3 out{0, 0, 0};
  SCurve timing;
  double reach = 0;

  /// At both ends of the blend. Below the top speed, the same curve is flown more slowly.
  double speed = 0;

  /// At the top speed.
  Manoeuvre blend() const {
    return {position - reach * in, top_speed * in, top_speed * out, timing};
  }

  /// From the corner to the middle of its blend.
  Vec3 cut() const { return blend().at(timing.duration / 2).position - position; }
};

using Bends = std::vector<Bend>;

void shape_blend(Bend& corner, const Vec3& before, const Vec3& after, const MotionLimits& limits);

/// What their blends leave of the leg between two corners. It is negative if those overlap.
double straight_between(const Bend& from, const Bend& to);

/// Gives the inner corners the greatest speeds that the straights allow. False if no speeds suit
/// those of the first and the last.
bool choose_speeds(std::span<Bend> corners, const MotionLimits& limits);

/// Seconds from the end of the first blend to the start of the last.
double flight_time(std::span<const Bend> corners, const MotionLimits& limits);

/// From the end of one blend to the end of the next.
std::vector<Manoeuvre> manoeuvres_between(const Bend& from, const Bend& to,
                                          const MotionLimits& limits);

}  // namespace spokecity
