#pragma once

#include "formats/export/collision_shapes.h"
#include "world/geometry/pose.h"

namespace spokecity {

/// The axes of an export for a physics engine: the world frame, or that moved and turned about the
/// vertical. Each function takes something from the world frame to these axes.
struct ExportFrame {
  LatLon place;          ///< Of the origin.
  Vec3 origin{0, 0, 0};  ///< In the world frame, so its z is its elevation.
  double rotation = 0;   ///< By which all is turned counter-clockwise about the origin.

  Vec3 point(const Vec3& in_world) const;
  Pose pose(Pose in_world) const;
  UprightBox box(const UprightBox& in_world) const;
  std::vector<Solid> solids(std::vector<Solid> in_world) const;
};

/// East, true north and up at a point of the world frame whose origin is `world_origin`.
ExportFrame local_frame_at(const Vec3& point, const LatLon& world_origin);

}  // namespace spokecity
