#pragma once

#include <vector>

#include "viewer/scene/viewpoint.h"
#include "world/terrain.h"

namespace spokecity {

inline constexpr std::size_t most_cascades = 3;

/// A cube in the sun's axes that one shadow map covers.
struct Cascade {
  Vec3 center{0, 0, 0};
  double half_side = 0;

  /// Whether a map of this one will do for the other: it holds it and is not much coarser.
  bool serves(const Cascade& wanted) const;
};

/// The sun's axes have z towards it.
Eigen::Matrix3d sun_from_world(const Vec3& towards_sun);

/// Cubes round ever more distant parts of what the camera sees, from the finest.
std::vector<Cascade> cascades_for(const Viewpoint& view, const Terrain& terrain,
                                  const Eigen::Matrix3d& sun_axes);

}  // namespace spokecity
