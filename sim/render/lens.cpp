#include "sim/render/lens.h"

#include <fmt/ranges.h>
#include <tbb/parallel_for.h>

#include "sim/render/kernel/packet.h"
#include "world/base/input_error.h"

namespace spokecity {

Lens::Lens(const Intrinsics& intrinsics)
    : intrinsics_(intrinsics), widest_cosine_(std::cos(widest_angle(intrinsics))) {
  const int width = intrinsics.width;
  const int height = intrinsics.height;
  if (!intrinsics.distorted() && !intrinsics.is_wide()) {
    field_.extend(*unproject(intrinsics, {-1, -1})).extend(*unproject(intrinsics, {width, height}));
    return;
  }
  const Eigen::Vector3f folded = Eigen::Vector3f::Constant(NAN);
  rays_.resize(static_cast<std::size_t>(width + 2) * (height + 2));
  tbb::parallel_for(-1, height + 1, [&](int y) {
    for (int x = -1; x <= width; ++x) {
      const std::optional<Vec3> point = ray_of(intrinsics, {x, y});
      rays_[static_cast<std::size_t>(y + 1) * (width + 2) + x + 1] =
          point ? Eigen::Vector3f(point->cast<float>()) : folded;
    }
  });
  for (const Eigen::Vector3f& point : rays_) {
    if (point.hasNaN()) {
      throw InputError(
          "@distortion {} folds over within the image, so some pixels have no ray; give smaller "
          "coefficients or a narrower field of view",
          fmt::format("{}", fmt::join(intrinsics.coefficients(), ",")));
    }
    field_.extend(point.head<2>().cast<double>());
    widest_ = std::max<double>(widest_, point.head<2>().norm());
  }
}

Vec3 Lens::ray(int x, int y) const {
  if (!rays_.empty()) return stored_ray(x, y).cast<double>();
  return {(x - intrinsics_.cx) / intrinsics_.fx, (y - intrinsics_.cy) / intrinsics_.fy, 1};
}

void Lens::fill(int left, int top, kernel::LensPatch& patch) const {
  constexpr int side = kernel::packet_side;
  std::array<int, side> columns{};
  std::array<int, side> rows{};
  for (int i = 0; i < side; ++i) {
    columns[i] = std::min(left + i, intrinsics_.width - 1);
    rows[i] = std::min(top + i, intrinsics_.height - 1);
  }
  if (rays_.empty()) {
    const double across = 1 / intrinsics_.fx;
    const double down = 1 / intrinsics_.fy;
    std::array<float, side> line{};
    for (int i = 0; i < side; ++i) line[i] = (columns[i] - intrinsics_.cx) * across;
    for (int i = 0; i < side; ++i) {
      std::ranges::copy(line, patch.point[0] + side * i);
      std::fill_n(patch.point[1] + side * i, side, (rows[i] - intrinsics_.cy) * down);
    }
    std::ranges::fill(patch.point[2], 1);
    std::ranges::fill(patch.across[2], 0);
    std::ranges::fill(patch.down[2], 0);
    std::ranges::fill(patch.across[0], across);
    std::ranges::fill(patch.across[1], 0);
    std::ranges::fill(patch.down[0], 0);
    std::ranges::fill(patch.down[1], down);
    return;
  }
  for (int lane = 0; lane < kernel::packet_size; ++lane) {
    const int x = columns[lane % side];
    const int y = rows[lane / side];
    for (int axis = 0; axis < 3; ++axis) {
      patch.point[axis][lane] = stored_ray(x, y)[axis];
      patch.across[axis][lane] = (stored_ray(x + 1, y)[axis] - stored_ray(x - 1, y)[axis]) / 2;
      patch.down[axis][lane] = (stored_ray(x, y + 1)[axis] - stored_ray(x, y - 1)[axis]) / 2;
    }
  }
}

Vec2 Lens::pixel_of(const Vec3& point) const {
  const double excess =
      rays_.empty() || intrinsics_.is_wide() ? 0 : point.head<2>().norm() / (point.z() * widest_);
  if (excess <= 1) return project(intrinsics_, point);
  const Vec2 center(intrinsics_.cx, intrinsics_.cy);
  const Vec2 at_rim = project(intrinsics_, {point.x(), point.y(), point.z() * excess});
  return center + (at_rim - center) * excess;
}

std::optional<Vec2> Lens::true_pixel_of(const Vec3& point) const {
  if (!intrinsics_.is_wide() && point.z() <= 1e-6) return std::nullopt;
  if (intrinsics_.distorted() && point.z() < widest_cosine_ * point.norm()) return std::nullopt;
  return project(intrinsics_, point);
}

}  // namespace spokecity
