#pragma once

#include <optional>
#include <vector>

#include "sim/camera.h"

namespace spokecity {

namespace kernel {
struct LensPatch;
}

/// A camera's rays, worked out once for all its frames.
class Lens {
 public:
  /// Throws InputError if the distortion folds over within the image.
  explicit Lens(const Intrinsics& intrinsics);

  const Intrinsics& intrinsics() const { return intrinsics_; }

  /// What a pixel's centre shows at a depth of 1: at z = 1, or for a wide lens 1 m away.
  Vec3 ray(int x, int y) const;

  /// The rays of the packet with this top left pixel. Those beyond the image repeat its edge.
  void fill(int left, int top, kernel::LensPatch& patch) const;

  /// As `project` within the image. Far outside it, where a distortion's polynomial would turn
  /// back, the picture carries straight on.
  Vec2 pixel_of(const Vec3& point) const;

  /// As `project`, within the image or beyond it; nothing where the lens's model gives no pixel.
  std::optional<Vec2> true_pixel_of(const Vec3& point) const;

  /// Holds the x and y of every pixel's ray, for a lens that is not wide.
  const Box2& field() const { return field_; }

 private:
  Intrinsics intrinsics_;
  std::vector<Eigen::Vector3f> rays_;  ///< With a border of one pixel; empty for an ideal pinhole.
  Box2 field_;
  double widest_ = 0;     ///< The radius at z = 1 out to which the distortion is trusted.
  double widest_cosine_;  ///< Of `widest_angle`.

  const Eigen::Vector3f& stored_ray(int x, int y) const {
    return rays_[static_cast<std::size_t>(y + 1) * (intrinsics_.width + 2) + x + 1];
  }
};

}  // namespace spokecity
