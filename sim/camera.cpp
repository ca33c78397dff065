#include "sim/camera.h"

namespace spokecity {
namespace {

Vec2 through_lens(const Distortion& lens, const Vec2& point) {
  const double x = point.x();
  const double y = point.y();
  const double r2 = x * x + y * y;
  const double radial = 1 + r2 * (lens.k1 + r2 * (lens.k2 + r2 * lens.k3));
  return {x * radial + 2 * lens.p1 * x * y + lens.p2 * (r2 + 2 * x * x),
          y * radial + lens.p1 * (r2 + 2 * y * y) + 2 * lens.p2 * x * y};
}

Eigen::Matrix2d lens_jacobian(const Distortion& lens, const Vec2& point) {
  const double x = point.x();
  const double y = point.y();
  const double r2 = x * x + y * y;
  const double radial = 1 + r2 * (lens.k1 + r2 * (lens.k2 + r2 * lens.k3));
  const double growth = 2 * (lens.k1 + r2 * (2 * lens.k2 + 3 * r2 * lens.k3));
  const double mixed = growth * x * y + 2 * lens.p1 * x + 2 * lens.p2 * y;
  Eigen::Matrix2d jacobian;
  jacobian << radial + growth * x * x + 2 * lens.p1 * y + 6 * lens.p2 * x, mixed, mixed,
      radial + growth * y * y + 6 * lens.p1 * y + 2 * lens.p2 * x;
  return jacobian;
}

}  // namespace

Intrinsics pinhole_intrinsics(int width, int height, double horizontal_fov) {
  const double focal = width / (2 * std::tan(horizontal_fov / 2));
  return {width, height, focal, focal, (width - 1) / 2.0, (height - 1) / 2.0};
}

Vec2 project(const Intrinsics& intrinsics, const Vec3& point) {
  const Vec2 bent = through_lens(intrinsics.distortion, point.head<2>() / point.z());
  return {intrinsics.fx * bent.x() + intrinsics.cx, intrinsics.fy * bent.y() + intrinsics.cy};
}

std::optional<Vec2> unproject(const Intrinsics& intrinsics, const Vec2& pixel) {
  Vec2 bent((pixel.x() - intrinsics.cx) / intrinsics.fx,
            (pixel.y() - intrinsics.cy) / intrinsics.fy);
  if (!intrinsics.distorted()) return bent;

  // Newton's method, which gives up where the distortion folds over and has no unique inverse.
  Vec2 point = bent;
  for (int step = 0; step < 60; ++step) {
    const Eigen::Matrix2d jacobian = lens_jacobian(intrinsics.distortion, point);
    if (!(jacobian.determinant() > 1e-6 && jacobian.trace() > 0)) return std::nullopt;
    const Vec2 error = through_lens(intrinsics.distortion, point) - bent;
    if (error.squaredNorm() < 1e-24) return point;
    point -= jacobian.inverse() * error;
  }
  return std::nullopt;
}

Eigen::Isometry3d world_from_camera(const Pose& pose) {
  Eigen::Isometry3d body_from_camera = Eigen::Isometry3d::Identity();
  body_from_camera.linear() << 0, 0, 1, -1, 0, 0, 0, -1, 0;
  return world_from_body(pose) * body_from_camera;
}

Eigen::Isometry3d world_from_camera(const Pose& carrier, const CameraMount& mount) {
  // A body that heads east has the world's axes, so this pose is the camera's on the carrier.
  const Pose on_carrier{{0, 0, 0}, pi / 2 + mount.yaw, mount.pitch};
  return world_from_body(mount.level ? Pose{carrier.position, carrier.heading} : carrier) *
         world_from_camera(on_carrier);
}

Pose looking_at(const Vec3& eye, const Vec3& subject) {
  const Vec3 sight = subject - eye;
  const double reach = plan_of(sight).norm();
  return {eye, reach > 1e-9 ? heading_of(plan_of(sight)) : 0, std::atan2(sight.z(), reach), 0};
}

}  // namespace spokecity
