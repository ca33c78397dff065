#pragma once

#include <vector>

#include "world/geometry/vectors.h"

namespace spokecity {

using Polyline = std::vector<Vec2>;

double length_of(const Polyline& line);
Box2 bounds_of(const Polyline& points);

/// How far along the segment from `a` to `b` its nearest point to `point` lies, from 0 to 1.
double nearest_fraction(const Vec2& point, const Vec2& a, const Vec2& b);
double distance_to_segment(const Vec2& point, const Vec2& a, const Vec2& b);
double distance_to(const Polyline& line, const Vec2& point);

/// Boxes that together hold a segment: a long diagonal's own box would meet everything.
std::vector<Box2> boxes_along(const Vec2& a, const Vec2& b, double margin);

struct Station {
  Vec2 point;
  Vec2 direction;  ///< Of unit length.
};

/// The place `distance` metres along a line of some length, clamped to its ends.
Station station_at(const Polyline& line, double distance);

/// The stretch between two distances along the line.
Polyline stretch_of(const Polyline& line, double from, double to);

/// The line moved `distance` to its left (right if negative), with mitred corners and as many
/// points. It does not remove loops, so the distance must be small beside the line's bends.
Polyline offset_line(const Polyline& line, double distance);

}  // namespace spokecity
