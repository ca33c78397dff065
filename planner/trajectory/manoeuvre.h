#pragma once

#include "world/geometry/vectors.h"

namespace spokecity {

/// Bounds on the lengths of the three vectors, in metres and seconds.
struct MotionLimits {
  double speed = 10;
  double acceleration = 4;
  double jerk = 10;
};

struct MotionState {
  Vec3 position{0, 0, 0};
  Vec3 velocity{0, 0, 0};
  Vec3 acceleration{0, 0, 0};
};

/// The timing of an S-curve: the acceleration rises evenly from 0 for `ramp` seconds, holds, and
/// falls to 0 in the same way.
struct SCurve {
  double duration = 0;
  double ramp = 0;
};

/// The quickest that changes a velocity by so many metres a second.
SCurve s_curve_for(double change, const MotionLimits& limits);

/// The metres that it takes to go from one speed to another in a straight line.
double distance_to_change(double from, double to, const MotionLimits& limits);

/// The greatest speed that can be reached from `speed` within a distance, or slowed to it from.
double speed_within(double distance, double speed, const MotionLimits& limits);

/// A change from one velocity to another along an S-curve. The acceleration keeps one direction and
/// is 0 at both ends, so manoeuvres join with continuous acceleration, and the speed never exceeds
/// that of the faster end. With no ramp, the two velocities are the same.
struct Manoeuvre {
  Vec3 start{0, 0, 0};
  Vec3 from{0, 0, 0};
  Vec3 to{0, 0, 0};
  SCurve timing;

  Vec3 peak_acceleration() const;
  MotionState at(double time) const;
};

}  // namespace spokecity
