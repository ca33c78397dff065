#pragma once

#include <array>
#include <optional>

#include "world/meshing/instance.h"

namespace osgUtil {
class CullVisitor;
}

namespace spokecity {

/// What the picture, or one cascade of its shadows, takes in, and how finely.
class DrawingPass {
 public:
  /// Detail of up to `pixels` pixels may be left out.
  DrawingPass(osgUtil::CullVisitor& visitor, double pixels);

  /// How many metres may be left out at the nearest point of a ball; nothing if none of it shows.
  std::optional<float> tolerance_for(const Eigen::Vector3f& center, float radius) const {
    const Eigen::Vector4f point(center.x(), center.y(), center.z(), 1);
    for (const Eigen::Vector4f& side : sides_) {
      if (side.dot(point) < -radius) return std::nullopt;
    }
    return std::max(tolerance_.dot(point) - radius * growth_, 0.0F);
  }

 private:
  std::array<Eigen::Vector4f, 4> sides_;  ///< Planes that face inward.
  Eigen::Vector4f tolerance_;
  float growth_;  ///< Of the tolerance, with each metre from the eye.
};

/// The coarsest level that leaves out no more than `tolerance`.
inline std::size_t level_within(const Model& model, double tolerance) {
  std::size_t level = 0;
  while (level + 1 < model.levels.size() && model.levels[level + 1].error <= tolerance) ++level;
  return level;
}

}  // namespace spokecity
