
#include "viewer/edit/properties.h"
#include "viewer/edit/target_defaults.h"
#include "world/meshing/models/vehicle_models.h"
#include "world/meshing/target_color.h"
#include "world/target_limits.h"

namespace spokecity {
namespace {

Property bounded_property(std::string label, double& value, std::string unit, Bounds bounds) {
  return number_property(std::move(label), value, std::move(unit), bounds.least, bounds.most);
}

/// Adds the rows of each move mode to a table.
struct MoveRows {
  Properties& rows;
  TargetKind kind;

  void speed(double& value, Bounds bounds = target_speeds) const {
    rows.push_back(bounded_property("Speed", value, "m/s", bounds));
  }
  void coordinate(const char* label, double& value) const {
    rows.push_back(bounded_property(label, value, "m", target_places));
  }

  void operator()(Still& /*move*/) const {}
  void operator()(RoadMove& move) const { speed(move.speed, road_speeds(kind)); }
  void operator()(StraightMove& move) const {
    rows.push_back(bounded_property("Velocity east", move.velocity.x(), "m/s", target_velocities));
    rows.push_back(bounded_property("Velocity north", move.velocity.y(), "m/s", target_velocities));
  }
  void operator()(CircleMove& move) const {
    speed(move.speed);
    coordinate("Centre east", move.center.x());
    coordinate("Centre north", move.center.y());
    rows.push_back(bounded_property("Circle radius", move.radius, "m", target_lengths));
  }
  void operator()(RectangleMove& move) const {
    speed(move.speed);
    coordinate("West side", move.box.min().x());
    coordinate("East side", move.box.max().x());
    coordinate("South side", move.box.min().y());
    coordinate("North side", move.box.max().y());
  }
  void operator()(RandomMove& move) const {
    speed(move.speed);
    rows.push_back(bounded_property("Turn radius", move.turn_radius, "m", target_lengths));
    rows.push_back(bounded_property("Hold time", move.hold_time, "s", target_hold_times));
  }
  void operator()(WaypointsMove& move) const {
    speed(move.speed);
    rows.push_back(points_property(move.points, [&move](const Polyline& to) { move.points = to; }));
    rows.push_back(yes_or_no_property("Loop", move.loop, [&move](bool loop) { move.loop = loop; }));
  }
};

}  // namespace

Properties properties_of(Target& target) {
  const bool sphere = target.kind == TargetKind::sphere;
  Properties rows;
  const MoveRows adder{rows, target.kind};
  adder.coordinate("East", target.position.x());
  adder.coordinate("North", target.position.y());
  rows.push_back(
      bounded_property(sphere ? "Height" : "Altitude", target.height, "m", target_heights));
  if (sphere) {
    rows.push_back(bounded_property("Radius", target.radius, "m", target_lengths));
  } else {
    rows.push_back(number_property("Heading", degrees(target.heading), "°", target_headings.least,
                                   target_headings.most,
                                   [&target](double to) { target.heading = radians(to); }));
  }
  rows.push_back(
      color_property(shown_color_of(target), [&target](Color to) { target.color = to; }));
  if (!sphere) rows.push_back(variant_property(target.variant, 0, variant_count(target.kind) + 1));
  // The last mode is the roads', which a sphere cannot take.
  const auto modes = std::span(move_mode_names).first(move_mode_names.size() - (sphere ? 1 : 0));
  rows.push_back(
      choice_property("Move mode", target.move.index(), modes,
                      [&target](std::size_t to) { target.move = default_move(target, to); }));
  std::visit(adder, target.move);
  return rows;
}

}  // namespace spokecity
