#pragma once

#include <vector>

#include "world/geometry/box_index.h"
#include "world/geometry/polyline.h"

namespace spokecity {

/// The ground along some lines, such as carriageways.
class StripIndex {
 public:
  void add(const Polyline& line, double half_width);

  /// Whether a point is on a strip, or at most `margin` metres off one.
  bool covers(const Vec2& point, double margin) const;

 private:
  struct Strip {
    Vec2 from;
    Vec2 to;
    double half_width;
  };

  std::vector<Strip> strips_;
  BoxIndex boxes_{32};
};

}  // namespace spokecity
