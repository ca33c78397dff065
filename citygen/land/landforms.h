#pragma once

#include <cstdint>
#include <vector>

#include "world/geometry/vectors.h"

namespace spokecity {

/// Land before erosion: a slope, a cone or a bowl, rounded hills and noise, added up. Places and
/// heights have no unit: the land is about 1 across, centred on 0.
class Landforms {
 public:
  /// The land reaches `size / 2` to each side.
  Landforms(std::uint64_t seed, const Vec2& size);

  double height_at(const Vec2& place) const;

 private:
  struct Hill {
    Vec2 center;
    double radius;
    double height;
  };

  std::uint64_t seed_;
  Vec2 slope_;
  Vec2 cone_center_;
  double cone_steepness_;  ///< Negative for a bowl.
  std::vector<Hill> hills_;
};

}  // namespace spokecity
