#include "viewer/scene/viewpoint.h"

namespace spokecity {

Vec3 Viewpoint::direction_through(const Vec2& pixel) const {
  const Vec3 ray((pixel.x() - lens.cx) / lens.fx, (pixel.y() - lens.cy) / lens.fy, 1);
  return world_from_camera.linear() * ray.normalized();
}

bool Viewpoint::may_see(const Vec3& center, double radius) const {
  const Vec3 seen = world_from_camera.inverse() * center;
  // Each side of the picture is a plane through the eye, `slope` out from the axis.
  const auto within = [&](double sideways, double slope) {
    return sideways - slope * seen.z() <= radius * std::hypot(1, slope);
  };
  return seen.z() > -radius && within(-seen.x(), (lens.cx + 0.5) / lens.fx) &&
         within(seen.x(), (lens.width - 0.5 - lens.cx) / lens.fx) &&
         within(-seen.y(), (lens.cy + 0.5) / lens.fy) &&
         within(seen.y(), (lens.height - 0.5 - lens.cy) / lens.fy);
}

Eigen::Matrix4d view_matrix(const Viewpoint& view) {
  return Eigen::Vector4d(1, -1, -1, 1).asDiagonal() * view.world_from_camera.inverse().matrix();
}

Eigen::Matrix4d projection_matrix(const Intrinsics& lens) {
  Eigen::Matrix4d matrix = Eigen::Matrix4d::Zero();
  matrix(0, 0) = 2 * lens.fx / lens.width;
  matrix(0, 2) = 1 - 2 * (lens.cx + 0.5) / lens.width;
  matrix(1, 1) = 2 * lens.fy / lens.height;
  matrix(1, 2) = 2 * (lens.cy + 0.5) / lens.height - 1;
  matrix(2, 3) = near_plane;
  matrix(3, 2) = -1;
  return matrix;
}

}  // namespace spokecity
