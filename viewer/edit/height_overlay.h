#pragma once

#include "world/base/image.h"
#include "world/city.h"

namespace spokecity {

/// The planner's height map as a picture to lay over the city.
struct HeightOverlay {
  Image image;  ///< North up; the fourth channel is opacity.
  Box2 bounds;
  HeightRange range;  ///< The elevations at the two ends of `height_color`.
  double resolution = 0;
};

/// In cells of whole metres, at most about 2,000 a side.
HeightOverlay height_overlay_of(const World& world);

/// From dark blue at 0 to yellow at 1, lighter all the way.
Color height_color(double share);

}  // namespace spokecity
