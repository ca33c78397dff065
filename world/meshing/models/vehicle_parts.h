#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "world/base/color.h"
#include "world/geometry/vectors.h"

// What cars and buses have in common.
namespace spokecity {

inline constexpr Color vehicle_trim = rgb(0x1b1c1f);
inline constexpr Color head_lamp = rgb(0xf6f4e6);
inline constexpr Color tail_lamp = rgb(0xb5121a);
inline constexpr Color amber_lamp = rgb(0xffa81e);
inline constexpr Color number_plate = rgb(0xe8e8e0);
inline constexpr Color side_glass = rgb(0x2a3946);
inline constexpr Color sloping_glass = rgb(0x3b5061);

/// The round openings over two axles.
struct WheelArches {
  std::array<double, 2> axles;  ///< Their places along x.
  double axle_height;
  double radius;

  /// Adds the places along x that a body needs sections at.
  void add_stations(std::vector<double>& stations) const {
    for (const double axle : axles) {
      for (const double share : {1.02, 0.97, 0.72, 0.28}) {
        stations.insert(stations.end(), {axle - share * radius, axle + share * radius});
      }
    }
  }

  /// The height of the body's lower edge, which is `sill` away from the wheels.
  double lower_edge(double x, double sill) const {
    const double offset = std::min(std::abs(x - axles[0]), std::abs(x - axles[1]));
    return offset < radius ? axle_height + std::sqrt(radius * radius - offset * offset) : sill;
  }
};

}  // namespace spokecity
