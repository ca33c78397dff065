#include "planner/routes/motions.h"

#include "world/path_limits.h"

namespace spokecity {
namespace {

// Chords are a little steeper and tighter than their curve, so curves stay a little within the
// rules.
constexpr double radius_margin = 1.0001;
constexpr double slope_margin = 0.9998;

/// No point of an arc is further from the point as far along its chord, and both are equally high.
double sag_of(const CurvePiece& arc) {
  return arc.length * arc.length * std::abs(arc.curvature) / 8;
}

}  // namespace

Motions::Motions(const Airspace& airspace)
    : airspace_(&airspace),
      limits_{airspace.rules().turn_radius * radius_margin,
              std::tan(airspace.rules().max_climb) * slope_margin,
              std::tan(airspace.rules().max_descent) * slope_margin},
      row_spacing_(std::min(fixed_wing_row_spacing * (1 - 1e-6), limits_.turn_radius / 20)),
      row_sag_(sag_of({row_spacing_, 1 / limits_.turn_radius})) {}

/// Where the ends leave no room for the margins, as in a quarter turn at the turn radius itself,
/// they would cost a whole loop. There the curve is at the limits, which `score_path` allows for.
AirplaneCurve Motions::curve_between(const Waypoint& from, const Waypoint& to) const {
  AirplaneCurve curve = airplane_curve(from, to, limits_);
  const double radius = limits_.turn_radius;
  if (curve.run < pi * radius || plan_of(to.position - from.position).norm() > 4 * radius) {
    return curve;
  }
  const AirplaneCurve tightest = airplane_curve(
      from, to,
      {radius / radius_margin * (1 - 1e-7), limits_.climb_slope / slope_margin * (1 + 1e-7),
       limits_.descent_slope / slope_margin * (1 + 1e-7)});
  return tightest.run < 0.999 * curve.run ? tightest : curve;
}

double Motions::length(const Waypoint& from, const Waypoint& to) const {
  return curved() ? curve_between(from, to).length() : (to.position - from.position).norm();
}

double Motions::length(const Route& route) const {
  double total = 0;
  for (std::size_t i = 1; i < route.size(); ++i) total += length(route[i - 1], route[i]);
  return total;
}

Waypoint Motions::between(const Waypoint& from, const Waypoint& to, double fraction) const {
  if (curved()) return curve_between(from, to).at(fraction);
  return {point_between(from.position, to.position, fraction)};
}

bool Motions::is_clear(const Waypoint& from, const Waypoint& to) const {
  // A plain increment would lock the bus. Threads of a user's planner may lose a count this way.
  checks_.store(checks_.load(std::memory_order_relaxed) + 1, std::memory_order_relaxed);
  if (!curved()) return airspace_->is_clear(from.position, to.position);
  const auto has_room = [&](const Vec3& end) { return airspace_->is_clear(end, end, row_sag_); };
  const bool room_at_end = has_room(to.position);
  if (!room_at_end && !airspace_->is_clear(to.position, to.position)) return false;
  const AirplaneCurve curve = curve_between(from, to);
  // Between rows closer than this, rounding would read as a sharp turn.
  constexpr double shortest_run = 0.01;
  if (curve.run < shortest_run) return curve.run == 0;

  // An end that is right at the ceiling or the clearance has no room for a widened chord. There the
  // line to the next row is tested as it is.
  const double rows = row_count(curve);
  const Stretch widened{has_room(from.position) ? 0 : 1 / rows,
                        room_at_end ? 1 : (rows - 1) / rows};
  return (widened.from == 0 ||
          airspace_->is_clear(from.position, curve.at(widened.from).position)) &&
         (widened.to == 1 || airspace_->is_clear(curve.at(widened.to).position, to.position)) &&
         is_curve_clear(curve, widened);
}

bool Motions::is_curve_clear(const AirplaneCurve& curve, const Stretch& stretch) const {
  Waypoint from = curve.at(stretch.from);
  double run = 0;
  for (CurvePiece piece : curve.pieces) {
    const double first = std::max(run, stretch.from * curve.run);
    run += piece.length;
    piece.length = std::min(run, stretch.to * curve.run) - first;
    if (piece.length <= 0) continue;
    const double chords = std::sqrt(sag_of(piece) / (Airspace::widest_aside - row_sag_));
    const int count = static_cast<int>(chords) + 1;
    const CurvePiece part{piece.length / count, piece.curvature};
    for (int i = 0; i < count; ++i) {
      const Waypoint to = advanced(from, part, part.length, curve.slope);
      if (!is_arc_clear(from, to.position, part, curve.slope)) return false;
      from = to;
    }
  }
  return true;
}

/// The chord, widened to hold the arc. If that fails, each half in the same way.
bool Motions::is_arc_clear(const Waypoint& from, const Vec3& to, const CurvePiece& arc,
                           double slope) const {
  const double sag = sag_of(arc);
  if (airspace_->is_clear(from.position, to, sag + row_sag_)) return true;
  if (sag <= row_sag_) return false;
  const CurvePiece half{arc.length / 2, arc.curvature};
  const Waypoint middle = advanced(from, half, half.length, slope);
  return airspace_->is_clear(middle.position, middle.position) &&
         is_arc_clear(from, middle.position, half, slope) && is_arc_clear(middle, to, half, slope);
}

Path Motions::rows_of(const Route& route) const {
  Path path{route.front().position};
  for (std::size_t i = 1; i < route.size(); ++i) {
    if (curved()) {
      const AirplaneCurve curve = curve_between(route[i - 1], route[i]);
      const double rows = row_count(curve);
      for (int row = 1; row < rows; ++row) path.push_back(curve.at(row / rows).position);
    }
    if (route[i].position != path.back() || route.size() == 2) path.push_back(route[i].position);
  }
  return path;
}

}  // namespace spokecity
