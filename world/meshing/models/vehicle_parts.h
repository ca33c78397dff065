#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "world/meshing/models/model_builder.h"

// What vehicles have in common.
namespace spokecity {

inline constexpr Coat vehicle_trim{rgb(0x1b1c1f), Finish::matt};
inline constexpr Coat head_lamp{rgb(0xf6f4e6), Finish::lamp};
inline constexpr Coat tail_lamp{rgb(0xb5121a), Finish::lamp};
inline constexpr Coat amber_lamp{rgb(0xffa81e), Finish::matt};
inline constexpr Coat number_plate{rgb(0xe8e8e0), Finish::matt};
inline constexpr Coat side_glass{rgb(0x2a3946), Finish::glass};
inline constexpr Coat sloping_glass{rgb(0x3b5061), Finish::glass};
inline constexpr Coat bright_metal{rgb(0xa9adb2), Finish::metal};

constexpr Coat glossy(Color color) {
  return {color, Finish::paint};
}

/// Linear between points that are in order of x, and level beyond them.
inline double body_profile(std::initializer_list<Vec2> points, double x) {
  const Vec2* before = points.begin();
  for (const Vec2& point : points) {
    if (x <= point.x()) {
      if (&point == before) break;
      return std::lerp(before->y(), point.y(), (x - before->x()) / (point.x() - before->x()));
    }
    before = &point;
  }
  return before->y();
}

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
