#pragma once

#include <optional>
#include <variant>

#include "world/city.h"

namespace spokecity {

enum class TargetKind { sphere, bus, car, pedestrian, van, truck, motorcycle, bicycle };
inline constexpr Names<8> target_kind_names{"sphere", "bus",   "car",        "pedestrian",
                                            "van",    "truck", "motorcycle", "bicycle"};

/// Speeds are over the ground, in metres a second.
struct Still {};
struct StraightMove {
  Vec2 velocity{0, 0};
};
struct CircleMove {
  double speed = 0;
  Vec2 center{0, 0};
  double radius = 0;
};
/// Squares too.
struct RectangleMove {
  double speed = 0;
  Box2 box;
};
struct RandomMove {
  double speed = 0;
  double turn_radius = 0;  ///< Of the hardest turn.
  double hold_time = 0;    ///< Seconds between draws.
};
struct WaypointsMove {
  double speed = 0;
  Polyline points;
  bool loop = false;
};
/// Along the city's lanes, or its pavements for a pedestrian, at up to `speed`.
struct RoadMove {
  double speed = 0;
};
using MoveMode = std::variant<Still, StraightMove, CircleMove, RectangleMove, RandomMove,
                              WaypointsMove, RoadMove>;

/// In the order of those alternatives.
inline constexpr Names<std::variant_size_v<MoveMode>> move_mode_names{
    "still", "straight", "circle", "rectangle", "random", "waypoints", "road"};

/// A target's id is its place in its file, from 1. A pose's position is a sphere's centre, and for
/// the others the middle of their underside.
struct Target {
  TargetKind kind = TargetKind::sphere;
  Vec2 position{0, 0};  ///< At time 0, in the world frame.
  double height = 0;    ///< Above the ground: a sphere's `height`, the others' `altitude`.
  double heading = 0;
  double radius = 0;  ///< A sphere's.
  std::optional<Color> color;
  MoveMode move;
  /// From 1, one of its kind's shapes, whose wheels and limbs move. 0 is the kind's usual shape,
  /// which is rigid for a bus, a car and a pedestrian.
  std::uint32_t variant = 0;
};

inline bool goes_by_road(const Target& target) {
  return std::holds_alternative<RoadMove>(target.move);
}

/// The id in instance images of the target at `index`, counted from 0.
constexpr Id target_instance(std::size_t index) {
  return greatest_id + 1 + static_cast<Id>(index);
}

/// A simulated aircraft's id in instance images is this plus its number, from 1.
inline constexpr Id aircraft_instances = 16'000'000;

/// The reverse of `target_instance`; nothing for an id that is not a target's.
constexpr std::optional<std::size_t> target_index_of(Id instance) {
  if (instance < target_instance(0) || instance > aircraft_instances) return std::nullopt;
  return instance - target_instance(0);
}

}  // namespace spokecity
