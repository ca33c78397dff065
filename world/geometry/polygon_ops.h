#pragma once

#include <optional>
#include <string>

#include "world/geometry/polygon.h"

// Operations that GEOS does. All are thread-safe, return oriented polygons, and want valid ones
// unless they say otherwise. The members of a `Polygons` argument may overlap.
namespace spokecity {

enum class Corners { round, mitred };

/// Grown by `distance`, or shrunk if it is negative.
Polygons buffered(const Polygons& shapes, double distance, Corners corners = Corners::mitred);

/// The ground within `distance` of a line. Round corners go with round ends, mitred with flat.
Polygons buffered_line(const Polyline& line, double distance, Corners corners = Corners::round);

Polygons union_of(const Polygons& shapes);
Polygons intersection_of(const Polygons& a, const Polygons& b);
Polygons difference_of(const Polygons& a, const Polygons& b);

/// The stretches of a line inside the shapes.
std::vector<Polyline> line_inside(const Polyline& line, const Polygons& shapes);

/// The faces that lines enclose, once cut at every crossing and rounded to multiples of `grid`
/// metres. Neighbouring faces share their vertices exactly. Dead ends are ignored.
Polygons faces_between(const std::vector<Polyline>& lines, double grid = 0.001);

/// Why any polygon is not valid, such as "Self-intersection[3 4]"; or nothing.
std::optional<std::string> polygon_fault(const Polygon& polygon);

/// Valid polygons covering what an invalid one was meant to; none if it has no area.
Polygons repaired(const Polygon& polygon);

/// With the points dropped that lie within `tolerance` of the rest; a polygon stays valid.
Polygon simplified(const Polygon& polygon, double tolerance);
Polyline simplified_line(const Polyline& line, double tolerance);

/// Counter-clockwise; empty where the points lie on one line.
Ring convex_hull_of(const std::vector<Vec2>& points);

/// A point well inside.
Vec2 point_inside(const Polygon& polygon);

}  // namespace spokecity
