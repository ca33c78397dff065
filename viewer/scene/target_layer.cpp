#include "viewer/scene/target_layer.h"

#include <osgUtil/CullVisitor>

#include <cassert>

#include "viewer/scene/drawing_pass.h"
#include "viewer/scene/mesh_nodes.h"

namespace spokecity {

TargetLayer::TargetLayer() {
  setCullingActive(false);
  setNodeMask(seen_mask | moving_mask);
}

void TargetLayer::set_targets(const std::vector<Target>& targets) {
  std::map<ModelKey, Figure> earlier = std::exchange(figures_, {});
  removeChildren(0, getNumChildren());
  figure_of_.clear();
  poses_.clear();
  figure_of_.reserve(targets.size());
  for (const Target& target : targets) {
    const auto [entry, is_new] = figures_.try_emplace(model_key_of(target));
    figure_of_.push_back(&entry->second);
    if (!is_new) continue;
    const auto kept = earlier.find(entry->first);
    entry->second =
        kept != earlier.end() ? std::move(kept->second) : Figure{target, target_box(target)};
    adopt(entry->second);
  }
}

void TargetLayer::move(std::span<const Pose> poses) {
  assert(poses.size() == figure_of_.size());
  poses_.assign(poses.begin(), poses.end());
}

/// As children, their buffers are released with the context.
void TargetLayer::adopt(const Figure& figure) {
  for (const auto& part : figure.levels) {
    for (const osg::ref_ptr<osg::Geometry>& level : part) {
      if (level) addChild(level);
    }
  }
}

void TargetLayer::build(Figure& figure) {
  figure.rig = target_rig(figure.target);
  for (Model& part : figure.rig.parts) {
    auto& levels = figure.levels.emplace_back();
    levels.reserve(part.levels.size());
    for (ModelLevel& level : part.levels) {
      levels.push_back(model_geometry_of(std::exchange(level.mesh, {})));
    }
  }
  adopt(figure);
}

void TargetLayer::traverse(osg::NodeVisitor& visitor) {
  osgUtil::CullVisitor* culling = visitor.asCullVisitor();
  if (culling == nullptr) return Group::traverse(visitor);

  const DrawingPass pass(*culling, pixels);
  const osg::Matrixd view = *culling->getModelViewMatrix();
  for (std::size_t i = 0; i < poses_.size(); ++i) {
    Figure& figure = *figure_of_[i];
    const auto radius =
        static_cast<float>(figure.box.center().norm() + figure.box.sizes().norm() / 2);
    const auto tolerance = pass.tolerance_for(poses_[i].position.cast<float>(), radius);
    if (!tolerance || 2 * pixels * radius < *tolerance) continue;
    if (figure.levels.empty()) build(figure);

    const Eigen::Isometry3d body = world_from_body(poses_[i]);
    const auto& [parts, body_from_part] = figure.rig;
    for (std::size_t part = 0; part < parts.size(); ++part) {
      const auto& geometry = figure.levels[part][level_within(parts[part], *tolerance)];
      if (!geometry) continue;
      const Eigen::Isometry3d placement =
          body_from_part ? body * body_from_part(part, poses_[i]) : body;
      culling->pushModelViewMatrix(new osg::RefMatrix(osg_matrix(placement.matrix()) * view),
                                   osg::Transform::RELATIVE_RF);
      geometry->accept(visitor);
      culling->popModelViewMatrix();
    }
  }
}

}  // namespace spokecity
