#pragma once

#include <osg/Geometry>
#include <osg/Group>

#include <map>
#include <span>

#include "world/meshing/target_models.h"
#include "world/meshing/target_rig.h"

namespace spokecity {

/// The targets, each as its rig's parts at the level of detail that a pass calls for. A rig is
/// built when it is first seen.
class TargetLayer : public osg::Group {
 public:
  TargetLayer();

  /// They are seen once they have been moved: one pose for each.
  void set_targets(const std::vector<Target>& targets);
  void move(std::span<const Pose> poses);

  double pixels = 1;  ///< As SceneOptions::model_pixels.

  void traverse(osg::NodeVisitor& visitor) override;

 private:
  struct Figure {
    Target target;
    Box3 box;
    TargetRig rig;  ///< With its meshes taken out; no parts until it is built.
    std::vector<std::vector<osg::ref_ptr<osg::Geometry>>> levels;  ///< Of each part.
  };

  ~TargetLayer() override = default;
  void adopt(const Figure& figure);
  void build(Figure& figure);

  std::map<ModelKey, Figure> figures_;
  std::vector<Figure*> figure_of_;  ///< For each target.
  std::vector<Pose> poses_;
};

}  // namespace spokecity
