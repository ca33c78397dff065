#include "viewer/edit/target_defaults.h"

#include "viewer/edit/picking.h"

namespace spokecity {

Target default_target(TargetKind kind, const Vec2& place, const City& city) {
  Target target{.kind = kind, .position = to_millimetre(place)};
  if (kind == TargetKind::sphere) {
    target.height = 40;
    target.radius = 5;
    target.color = rgb(0xff002a);
    return target;
  }
  if (city.detail == CityDetail::full) target.variant = 1;
  const auto near = nearest_road(city, place, 20);
  if (near && (kind == TargetKind::pedestrian || near->road->type != RoadType::path)) {
    const Station& station = near->station;
    const bool on_left = cross(station.direction, place - station.point) > 0;
    const bool forward = on_left == (city.driving_side == DrivingSide::left) ||
                         (near->road->one_way && kind != TargetKind::pedestrian);
    const double side = forward ? 1 : -1;
    target.heading = radians(std::round(degrees(heading_of(side * station.direction))));
    target.move = RoadMove{usual_speed(kind)};
  }
  return target;
}

double usual_speed(TargetKind kind) {
  constexpr std::array<double, target_kind_names.size()> speeds{10, 10, 12, 1.4, 12, 10, 12, 5};
  return speeds[static_cast<std::size_t>(kind)];
}

MoveMode default_move(const Target& target, std::size_t mode) {
  const double speed = usual_speed(target.kind);
  const double size = 5 * speed;
  const Vec2& start = target.position;
  const Vec2 ahead = heading_vector(target.heading);
  const std::array<MoveMode, move_mode_names.size()> modes{
      Still{},
      StraightMove{to_millimetre(Vec2(speed * ahead))},
      CircleMove{speed, to_millimetre(Vec2(start - size * left_of(ahead))), size},
      RectangleMove{speed, Box2(start, start + Vec2(2 * size, size))},
      RandomMove{speed, size / 2, 5},
      WaypointsMove{speed, {start, to_millimetre(Vec2(start + 2 * size * ahead))}, true},
      RoadMove{speed}};
  return modes.at(mode);
}

}  // namespace spokecity
