#pragma once

#include "planner/flight_rules.h"
#include "planner/obstacles/obstacles.h"
#include "planner/trajectory/manoeuvre.h"

namespace spokecity {

/// Tests lines and manoeuvres against the rules and an area, with the obstacles' exact queries.
class CurveCheck {
 public:
  /// `obstacles` must outlive it.
  CurveCheck(const Obstacles& obstacles, const FlightRules& rules, const Box2& area)
      : obstacles_(&obstacles), rules_(rules), area_(area) {}

  /// Whether all is allowed that lies within `stray` of the segment: within its level part
  /// horizontally, and its upright part vertically. Exact if that is 0, and otherwise errs towards
  /// no.
  bool is_clear(const Vec3& a, const Vec3& b, const Vec3& stray = {0, 0, 0}) const;

  /// A yes holds for every point of the curve, with room for its chords of `step` seconds.
  bool is_clear(const Manoeuvre& manoeuvre, double step) const;

 private:
  bool is_part_clear(const Manoeuvre& manoeuvre, double from, double to, double step) const;

  const Obstacles* obstacles_;
  FlightRules rules_;
  Box2 area_;
};

}  // namespace spokecity
