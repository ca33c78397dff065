#pragma once

#include "formats/import/map_feature.h"

namespace spokecity {

/// Upright prisms that hold a 3D shape. Heights count from its lowest point.
struct SolidShape {
  struct Tier {
    Polygons plan;
    double height = 0;
  };

  Polygons outline;
  double height = 0;
  std::vector<Tier> tiers;  ///< The tallest first. They do not overlap, and may leave some out.
};

/// From a feature's faces in the world frame. Nothing unless they have walls or lie over each
/// other: a footprint on a slope has a range of heights too.
std::optional<SolidShape> solid_shape_of(const MapFeature& feature);

}  // namespace spokecity
