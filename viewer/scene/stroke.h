#pragma once

#include <vector>

#include "world/base/color.h"
#include "world/geometry/vectors.h"

namespace spokecity {

/// A line drawn over the world, faintly where something hides it.
struct Stroke {
  std::vector<Vec3> points;
  Color color;
  float width = 2;  ///< In pixels.
};

using Strokes = std::vector<Stroke>;

inline constexpr Color path_color = rgb(0xff2d55);
inline constexpr Color flight_color = rgb(0x00c8ff);
inline constexpr Color start_color = rgb(0x14b84b);
inline constexpr Color selection_color = rgb(0xffd400);
inline constexpr Color sketch_color = rgb(0xff7a00);

}  // namespace spokecity
