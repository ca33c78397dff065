#pragma once

#include <osg/Camera>

#include <array>

#include "viewer/scene/shadow_cascades.h"

namespace spokecity {

/// The sun's view of the scene: cascades side by side in one depth texture. A cascade is drawn
/// again only when the view leaves it or what it shows has changed.
class ShadowMap {
 public:
  /// Adds its cameras to `root`, and its texture to the state that receives shadows.
  ShadowMap(int size, osg::Node& casters, osg::Group& root, osg::StateSet& receivers);

  /// Chooses the cascades that the coming frame draws.
  void follow(const Viewpoint& view, const Terrain& terrain, const Vec3& towards_sun);

  /// The coming frame draws none.
  void skip();

  void forget_all();

  /// Forgets the cascades that are fine enough to show a target.
  void forget_targets();

 private:
  void aim(std::size_t index);

  int size_;
  osg::StateSet& receivers_;
  Eigen::Matrix3d sun_axes_ = Eigen::Matrix3d::Identity();
  std::array<osg::ref_ptr<osg::Camera>, most_cascades> cameras_;
  std::array<Cascade, most_cascades> drawn_;
};

}  // namespace spokecity
