#pragma once

#include "sim/flight/flight_options.h"

// The two aircraft's equations of motion. `wind` is the air's velocity, gusts included.
namespace spokecity {

/// A point that holds its airspeed and turns by banking, without sideslip. Its pitch is its climb
/// angle through the air.
struct FixedWing {
  Pose pose;

  Vec3 velocity(const Vec3& wind, const FlightOptions& options) const;

  /// One step towards a bank and a climb angle, within its limits.
  void fly(double bank, double climb, const Vec3& wind, const FlightOptions& options);
};

/// Of a level turn in still air, in metres.
double tightest_radius_of(const FlightOptions& options);

/// A point mass with drag in proportion to its airspeed. It leans into the steady wind, which it
/// knows; gusts push it about.
struct Multirotor {
  Pose pose;
  Vec3 velocity{0, 0, 0};
  Vec3 effort{0, 0, 0};  ///< The acceleration that it is trying for.

  /// One step towards an acceleration and a heading, within its limits.
  void fly(const Vec3& acceleration, double heading, const Vec3& wind,
           const FlightOptions& options);

  /// Sets the pitch and roll for its effort, and returns the thrust for each kilogram.
  Vec3 lean(const FlightOptions& options);
};

}  // namespace spokecity
