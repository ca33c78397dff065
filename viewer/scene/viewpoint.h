#pragma once

#include "sim/camera.h"

namespace spokecity {

/// A pinhole camera somewhere in the world. Lens distortion is not drawn.
struct Viewpoint {
  Intrinsics lens;
  Eigen::Isometry3d world_from_camera = Eigen::Isometry3d::Identity();

  Vec3 eye() const { return world_from_camera.translation(); }

  /// The unit vector from the eye through a pixel.
  Vec3 direction_through(const Vec2& pixel) const;

  /// False only if no part of the sphere is in the picture.
  bool may_see(const Vec3& center, double radius) const;
};

/// Nothing nearer than this many metres along the camera's axis is drawn, and nothing is too far.
inline constexpr double near_plane = 0.05;

/// Into OpenGL's eye axes: x right, y up, z backward.
Eigen::Matrix4d view_matrix(const Viewpoint& view);

/// Stores `near_plane / z`. In a floating-point buffer that keeps seven digits at any distance.
Eigen::Matrix4d projection_matrix(const Intrinsics& lens);

}  // namespace spokecity
