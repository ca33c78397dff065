#pragma once

#include "planner/airspace/height_pyramid.h"
#include "planner/flight_rules.h"
#include "planner/obstacles/obstacles.h"

namespace spokecity {

/// Where an aircraft may be: within an area, under the ceiling, and clear of everything.
///
/// A height map, dilated by the clearance, passes most of a segment in a few strides. Where the map
/// is in doubt the obstacles themselves decide, so answers are exact at any resolution. Tests are
/// thread-safe, start no threads and do not allocate.
class Airspace {
 public:
  /// The most that `is_clear` can keep to one side, in metres.
  static constexpr double widest_aside = 1.25;

  /// `obstacles` must outlive it. Unless one is given, the resolution is 5 m, doubled until the
  /// map has at most 6 million cells; a surface model keeps its own.
  Airspace(const Obstacles& obstacles, const FlightRules& rules, const Box2& area,
           std::optional<double> resolution = {});

  /// Whether all is allowed that lies within `aside` metres horizontally of the segment. Above 0,
  /// which is for a fixed-wing aircraft's curves, it errs towards no.
  bool is_clear(const Vec3& a, const Vec3& b, double aside = 0) const;

  /// The bare ground plus the clearance, and the ceiling or the greatest altitude. `low` exceeds
  /// `high` where there is no room.
  HeightRange band_at(const Vec2& place) const;

  /// The least and the greatest `band_at(place).high` within a box.
  HeightRange ceiling_over(const Box2& box) const;

  /// Where the segment is furthest above the ceiling over the bare ground, if it is above it.
  struct Excess {
    double height = 0;
    double fraction = 0;
  };
  std::optional<Excess> greatest_excess(const Vec3& a, const Vec3& b) const;

  /// No ground or solid within the clearance of a cell is higher than the cell.
  const HeightPyramid& tops() const { return tops_; }

  /// The same, but that nothing may be passed under. It shares the maps, so it costs little.
  Airspace over_everything() const;

  /// It holds every allowed point.
  const Box3& bounds() const { return bounds_; }
  const Box2& area() const { return area_; }
  const Obstacles& obstacles() const { return *obstacles_; }
  const FlightRules& rules() const { return rules_; }
  double resolution() const { return tops_.base().spacing; }

 private:
  bool is_under_ceiling(const Vec3& a, const Vec3& b, double ceiling) const;

  const Obstacles* obstacles_;
  FlightRules rules_;
  Box2 area_;
  Box3 bounds_;
  HeightPyramid tops_;
  HeightPyramid hollows_;  ///< Of the terrain upside down, for the ceiling.
  double lowest_ground_ = 0;
  double steepest_slope_ = 0;
};

/// The obstacles' extent and the points, with room to fly round them, but not beyond the known
/// ground.
Box2 planning_area(const Obstacles& obstacles, const FlightRules& rules,
                   const std::vector<Vec2>& points = {});

}  // namespace spokecity
