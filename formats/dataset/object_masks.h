#pragma once

#include <span>
#include <vector>

#include "world/sensor_frame.h"

namespace spokecity {

/// The pixels that show one object.
struct ObjectMask {
  Label label;
  PixelBox box;
  int area = 0;

  /// The lengths of runs outside and inside the mask in turn, down each column from the left.
  std::vector<int> runs;
};

/// Of the objects of these classes that the view shows, in order of id.
std::vector<ObjectMask> object_masks(const CameraView& view,
                                     std::span<const SemanticClass> classes);

}  // namespace spokecity
