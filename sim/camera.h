#pragma once

#include <optional>

#include "world/geometry/pose.h"
#include "world/intrinsics.h"

// Between pixels, the camera's axes (x right, y down, z forward) and the world.
namespace spokecity {

/// Square pixels, centred, with this angle from the image's left edge to its right.
Intrinsics pinhole_intrinsics(int width, int height, double horizontal_fov);

/// The pixel that shows a point given in the camera's axes. For a pinhole its z is above 0.
Vec2 project(const Intrinsics& intrinsics, const Vec3& point);

/// The x and y of the point at z = 1 that a pinhole's pixel shows; nothing where the lens model has
/// folded over and shows no single point.
std::optional<Vec2> unproject(const Intrinsics& intrinsics, const Vec2& pixel);

/// What a pixel shows at a depth of 1, for any model; nothing where there is no single such point.
std::optional<Vec3> ray_of(const Intrinsics& intrinsics, const Vec2& pixel);

/// The angle from the axis up to which the radial distortion keeps growing, and so means anything.
double widest_angle(const Intrinsics& intrinsics);

/// For a camera that looks along the pose's heading and pitch.
Eigen::Isometry3d world_from_camera(const Pose& pose);

/// How a camera is turned on what carries it.
struct CameraMount {
  double pitch = 0;    ///< Up.
  double yaw = 0;      ///< To the right.
  bool level = false;  ///< A gimbal takes out the carrier's pitch and roll.
};

Eigen::Isometry3d world_from_camera(const Pose& carrier, const CameraMount& mount);

/// With no roll. Straight up or down, its heading is north.
Pose looking_at(const Vec3& eye, const Vec3& subject);

}  // namespace spokecity
