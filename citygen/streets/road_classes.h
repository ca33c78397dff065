#pragma once

#include "world/city.h"

namespace spokecity {

enum class RoadClass {
  main,   ///< Four lanes.
  major,  ///< Two wide lanes.
  minor,
  lane,  ///< In the country, without pavements.
  path
};

/// An unnamed road with the widths of its class.
inline Road road_of_class(RoadClass kind, Polyline points) {
  constexpr std::array types{RoadType::major, RoadType::major, RoadType::minor, RoadType::minor,
                             RoadType::path};
  constexpr std::array<double, 5> widths{14, 10, 8, 7, 3};
  constexpr std::array<double, 5> pavements{4, 3.5, 3, 0, 0};
  const auto row = static_cast<std::size_t>(kind);
  return {0, 0, types[row], widths[row], pavements[row], "", std::move(points)};
}

/// The centre line of a road round the rim: the widest road there stays within the bounds.
inline Box2 rim_of(const Box2& bounds) {
  return grown(bounds, -half_span_of(road_of_class(RoadClass::main, {})) - 1);
}

}  // namespace spokecity
