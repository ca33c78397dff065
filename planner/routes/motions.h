#pragma once

#include <atomic>
#include <cstdint>

#include "planner/airspace/airspace.h"
#include "planner/routes/dubins_airplane.h"
#include "world/path.h"

namespace spokecity {

/// How the airspace's vehicle gets from one waypoint to the next: in a straight line, or along a
/// Dubins airplane curve.
class Motions {
 public:
  /// `airspace` must outlive it.
  explicit Motions(const Airspace& airspace);

  /// Straight lines, whatever the airspace's vehicle.
  struct Straight {};
  Motions(const Airspace& airspace, Straight /*tag*/) : Motions(airspace) { straight_ = true; }

  const Airspace& airspace() const { return *airspace_; }
  bool curved() const { return !straight_ && airspace_->rules().vehicle == Airframe::fixed_wing; }
  const AirplaneLimits& limits() const { return limits_; }

  double length(const Waypoint& from, const Waypoint& to) const;
  double length(const Route& route) const;
  Waypoint between(const Waypoint& from, const Waypoint& to, double fraction) const;

  /// Exact for a straight line. For a curve, a yes holds for the lines between its rows, and for
  /// all of the curve but the row beside an end that is right at a limit. A no may be out by
  /// millimetres.
  bool is_clear(const Waypoint& from, const Waypoint& to) const;

  /// Of any curve, with a few millimetres to spare on either side.
  bool is_clear(const AirplaneCurve& curve) const { return is_curve_clear(curve, {0, 1}); }

  /// How often `is_clear` was called.
  std::uint64_t checks() const { return checks_; }

  /// The route as straight lines.
  Path rows_of(const Route& route) const;

 private:
  AirplaneCurve curve_between(const Waypoint& from, const Waypoint& to) const;
  double row_count(const AirplaneCurve& curve) const {
    return std::ceil(curve.length() / row_spacing_);
  }
  bool is_curve_clear(const AirplaneCurve& curve, const Stretch& stretch) const;
  bool is_arc_clear(const Waypoint& from, const Vec3& to, const CurvePiece& arc,
                    double slope) const;

  const Airspace* airspace_;
  bool straight_ = false;
  AirplaneLimits limits_;
  double row_spacing_;
  double row_sag_;  ///< The furthest that a line between two rows strays from the curve.
  mutable std::atomic<std::uint64_t> checks_ = 0;
};

}  // namespace spokecity
