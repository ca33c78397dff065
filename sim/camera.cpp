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

/// The radius after the radial distortion, and its rate of growth. For a fisheye it is an angle.
std::pair<double, double> radially_bent(const Distortion& lens, double radius) {
  const double r2 = radius * radius;
  return {radius * (1 + r2 * (lens.k1 + r2 * (lens.k2 + r2 * (lens.k3 + r2 * lens.k4)))),
          1 + r2 * (3 * lens.k1 + r2 * (5 * lens.k2 + r2 * (7 * lens.k3 + r2 * 9 * lens.k4)))};
}

/// The image's coordinates before the focal lengths and the centre.
Vec2 bent_by_lens(const Intrinsics& intrinsics, const Vec3& point) {
  if (intrinsics.model == LensModel::pinhole)
    return through_lens(intrinsics.distortion, point.head<2>() / point.z());
  if (intrinsics.model == LensModel::equirectangular) {
    return {std::atan2(point.x(), point.z()),
            std::atan2(point.y(), std::hypot(point.x(), point.z()))};
  }
  const double angle = std::atan2(point.head<2>().norm(), point.z());
  return point.head<2>().normalized() * radially_bent(intrinsics.distortion, angle).first;
}

std::optional<Vec3> fisheye_ray(const Distortion& lens, const Vec2& bent) {
  // From the axis outwards in short steps, so that it cannot leap over a fold.
  double angle = 0;
  for (int step = 0; step < 100 && angle <= pi; ++step) {
    const auto [radius, growth] = radially_bent(lens, angle);
    if (growth < 1e-3) break;
    const double error = bent.norm() - radius;
    if (std::abs(error) < 1e-12)
      return at_height(bent.normalized() * std::sin(angle), std::cos(angle));
    angle += std::min(error / growth, 0.3);
  }
  return std::nullopt;
}

}  // namespace

Intrinsics pinhole_intrinsics(int width, int height, double horizontal_fov) {
  const double focal = width / (2 * std::tan(horizontal_fov / 2));
  return {width, height, focal, focal, (width - 1) / 2.0, (height - 1) / 2.0};
}

Vec2 project(const Intrinsics& intrinsics, const Vec3& point) {
  const Vec2 bent = bent_by_lens(intrinsics, point);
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

std::optional<Vec3> ray_of(const Intrinsics& intrinsics, const Vec2& pixel) {
  if (intrinsics.model == LensModel::pinhole) {
    const std::optional<Vec2> point = unproject(intrinsics, pixel);
    return point ? std::optional(at_height(*point, 1)) : std::nullopt;
  }
  const Vec2 bent((pixel.x() - intrinsics.cx) / intrinsics.fx,
                  (pixel.y() - intrinsics.cy) / intrinsics.fy);
  if (intrinsics.model == LensModel::fisheye) return fisheye_ray(intrinsics.distortion, bent);
  return Vec3(std::sin(bent.x()) * std::cos(bent.y()), std::sin(bent.y()),
              std::cos(bent.x()) * std::cos(bent.y()));
}

double widest_angle(const Intrinsics& intrinsics) {
  constexpr int steps = 4000;
  const double most = intrinsics.is_wide() ? pi : pi / 2;
  for (int step = 1; step < steps && intrinsics.distorted(); ++step) {
    const double angle = most * step / steps;
    if (radially_bent(intrinsics.distortion, intrinsics.is_wide() ? angle : std::tan(angle))
            .second <= 0) {
      return most * (step - 1) / steps;
    }
  }
  return most;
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
