#include "planner/routes/dubins_airplane.h"

#include <boost/container/static_vector.hpp>

#include <algorithm>

namespace spokecity {
namespace {

struct DubinsPath {
  double start_rotation = 0;
  std::array<CurvePiece, 3> pieces;
  double run = std::numeric_limits<double>::infinity();
};

/// Within [0, 2 pi). A turn that only rounding makes negative is none, and not a whole circle.
double turn_through(double angle) {
  const double turn = angle - 2 * pi * std::floor(angle / (2 * pi));
  return turn > 2 * pi - 1e-9 ? 0 : turn;
}

/// The circles that an end can turn on: side 1 is left and -1 right. An end that may point any way
/// needs no turn, which is side 0: a circle of no size.
struct TurningCircles {
  std::array<int, 2> sides{1, -1};
  int count = 2;
  Vec2 place;
  Vec2 to_left{0, 0};

  TurningCircles(const Waypoint& end, double radius) : place(plan_of(end.position)) {
    if (std::isnan(end.rotation)) {
      sides = {0, 0};
      count = 1;
    } else {
      to_left = radius * left_of(rotation_vector(end.rotation));
    }
  }
};

/// The centres of the circles of a radius that pass through a point, and touch the one round the
/// origin from outside.
boost::container::static_vector<Vec2, 2> circles_touching(const Vec2& point, double radius) {
  const double distance = point.norm();
  if (distance < radius || distance > 3 * radius) return {};
  const double along = (3 * radius * radius + distance * distance) / (2 * distance);
  const double aside = std::sqrt(std::max(4 * radius * radius - along * along, 0.0));
  const Vec2 axis = point / distance;
  return {along * axis + aside * left_of(axis), along * axis - aside * left_of(axis)};
}

DubinsPath shortest_dubins_path(const Waypoint& from, const Waypoint& to, double radius) {
  DubinsPath best;
  const auto arc = [&](int side, double from_rotation, double to_rotation) -> CurvePiece {
    if (side == 0) return {};
    return {radius * turn_through(side * (to_rotation - from_rotation)), side / radius};
  };
  // The middle piece is entered and left at these rotations.
  const auto consider = [&](int first, double entry, CurvePiece middle, double exit, int last) {
    const std::array pieces{arc(first, from.rotation, entry), middle, arc(last, exit, to.rotation)};
    const double run = pieces[0].length + pieces[1].length + pieces[2].length;
    if (run < best.run) best = {first == 0 ? entry : from.rotation, pieces, run};
  };
  const TurningCircles leaving(from, radius);
  const TurningCircles arriving(to, radius);
  for (int choice = 0; choice < leaving.count * arriving.count; ++choice) {
    const int first = leaving.sides[choice % leaving.count];
    const int last = arriving.sides[choice / leaving.count];
    const Vec2 between =
        arriving.place - leaving.place + last * arriving.to_left - first * leaving.to_left;
    if ((first == 0) != (last == 0)) {
      // A free end that is within one turning circle is reached by turning away on the other first.
      const int side = first + last;
      const Vec2 to_end = first == 0 ? Vec2(-between) : between;
      for (const Vec2& center : circles_touching(to_end, radius)) {
        const double at_join = rotation_of(center) + side * pi / 2;
        const double at_end = rotation_of(center - to_end) + side * pi / 2;
        const double entry = first == 0 ? at_end : at_join;
        const double exit = first == 0 ? at_join : at_end;
        consider(first, entry, arc(-side, entry, exit), exit, last);
      }
    }
    const double aside = (last - first) * radius;
    const double squared = between.squaredNorm() - aside * aside;
    if (squared < -1e-12 * radius * radius) continue;
    const double straight = std::sqrt(std::max(squared, 0.0));
    if (first == last && first != 0 && straight < 1e-7) {
      consider(first, from.rotation, {}, from.rotation, last);
      continue;
    }
    const double rotation = rotation_of(straight * between - aside * left_of(between));
    consider(first, rotation, {straight, 0}, rotation, last);
    if (first != last || first == 0 || straight > 4 * radius) continue;
    const double swing = first * (std::acos(straight / (4 * radius)) + pi / 2);
    consider(first, rotation + swing, arc(-first, rotation + swing, rotation - swing),
             rotation - swing, last);
  }
  return best;
}

AirplaneCurve climbing_curve(const Waypoint& from, const Waypoint& to, double radius,
                             double steepest) {
  DubinsPath path = shortest_dubins_path(from, to, radius);
  const Waypoint start{from.position, path.start_rotation};
  const double rise = to.position.z() - from.position.z();
  const double needed = rise / steepest;
  const double circle = 2 * pi * radius;
  const double side = path.pieces[0].curvature > 0 ? 1 : -1;
  CurvePiece lead;
  if (const double missing = needed - path.run; missing >= circle) {
    // Whole turns, widened until they are just long enough, end where they began.
    lead = {missing, side * 2 * pi * std::floor(missing / circle) / missing};
  } else if (missing > 0) {
    // Turning away first never shortens the rest by more than it adds, and a whole turn is enough.
    lead = {circle, -side / radius};
    double too_short = 0;
    for (int step = 0; step < 12; ++step) {
      const double trial = (too_short + lead.length) / 2;
      const DubinsPath rest = shortest_dubins_path(advanced(start, lead, trial, 0), to, radius);
      if (trial + rest.run < needed) {
        too_short = trial;
      } else {
        lead.length = trial;
        path = rest;
      }
    }
  }
  const double run = lead.length + path.run;
  return {
      start, {lead, path.pieces[0], path.pieces[1], path.pieces[2]}, run, run > 0 ? rise / run : 0};
}

}  // namespace

Waypoint advanced(const Waypoint& from, const CurvePiece& piece, double run, double slope) {
  const double half_turn = piece.curvature * run / 2;
  const double chord = half_turn == 0 ? run : 2 * std::sin(half_turn) / piece.curvature;
  return {
      from.position + at_height(chord * rotation_vector(from.rotation + half_turn), slope * run),
      from.rotation + 2 * half_turn};
}

Waypoint AirplaneCurve::at(double fraction) const {
  Waypoint point = start;
  double left = fraction * run;
  for (const CurvePiece& piece : pieces) {
    const double step = std::min(left, piece.length);
    if (step > 0) point = advanced(point, piece, step, slope);
    left -= step;
  }
  point.rotation = wrap_angle(point.rotation);
  return point;
}

AirplaneCurve airplane_curve(const Waypoint& from, const Waypoint& to,
                             const AirplaneLimits& limits) {
  if (to.position.z() >= from.position.z()) {
    return climbing_curve(from, to, limits.turn_radius, limits.climb_slope);
  }
  // A descent is a climb flown backwards. Turned round, a rotation that is free stays so.
  AirplaneCurve curve =
      climbing_curve({to.position, to.rotation + pi}, {from.position, from.rotation + pi},
                     limits.turn_radius, limits.descent_slope);
  double rotation = curve.start.rotation - pi;
  for (CurvePiece& piece : curve.pieces) {
    rotation += piece.length * piece.curvature;
    piece.curvature = -piece.curvature;
  }
  std::ranges::reverse(curve.pieces);
  curve.start = {from.position, rotation};
  curve.slope = -curve.slope;
  return curve;
}

}  // namespace spokecity
