#include "viewer/scene/drawing_pass.h"

#include <osgUtil/CullVisitor>

namespace spokecity {

DrawingPass::DrawingPass(osgUtil::CullVisitor& visitor, double pixels) {
  const Eigen::Map<const Eigen::Matrix4d> projection(visitor.getProjectionMatrix()->ptr());
  const Eigen::Matrix4d clip_from_world =
      projection * Eigen::Map<const Eigen::Matrix4d>(visitor.getModelViewMatrix()->ptr());
  for (int side = 0; side < 4; ++side) {
    const Eigen::Vector4d plane =
        clip_from_world.row(3) + (side < 2 ? 1 : -1) * clip_from_world.row(side % 2);
    sides_[side] = (plane / plane.head<3>().norm()).cast<float>();
  }
  const double pixel = 2 / (projection(0, 0) * visitor.getViewport()->width());
  tolerance_ = (pixels * pixel * clip_from_world.row(3)).cast<float>();
  growth_ = tolerance_.head<3>().norm();
}

}  // namespace spokecity
