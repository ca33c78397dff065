#pragma once

#include <span>
#include <vector>

#include "sim/render/bvh.h"
#include "sim/render/model_store.h"

namespace spokecity {

/// A run of placed models that are one thing, such as a car's body and wheels.
struct PlacedObject {
  std::uint32_t first = 0;
  std::uint32_t count = 0;
};

/// One model of an object.
struct ModelPlacement {
  std::uint32_t model = 0;
  Eigen::AffineCompact3d scene_from_model = Eigen::AffineCompact3d::Identity();
};

/// Instances of a store's models, with their contact shadows and lamps, indexed for the kernels.
class Placements {
 public:
  /// `box` holds the object, in the axes of its first part. `signal` is 0 for what shows no signal.
  PlacedObject add(const ModelStore& store, std::span<const ModelPlacement> parts, const Box3& box,
                   const Label& label, Color tint = {}, std::uint32_t signal = 0);

  /// Call it once, after the last `add`. `triangles` are leaves that share the models' tree.
  void build_trees(std::vector<WideLeaf> triangles = {});

  kernel::PlacedTables tables() const;

  const std::vector<kernel::PlacedModel>& models() const { return models_; }

 private:
  std::vector<kernel::PlacedModel> models_;
  std::vector<kernel::ContactShadow> contacts_;
  std::vector<kernel::PlacedLamp> lamps_;

  /// Until the trees are built.
  std::vector<WideLeaf> objects_;
  std::vector<Eigen::AlignedBox3f> contact_boxes_;
  std::vector<Eigen::AlignedBox3f> lamp_boxes_;

  WideTree tree_;
  std::vector<kernel::BvhNode> contact_tree_;
  std::vector<kernel::BvhNode> lamp_tree_;

  void add_contact(const Eigen::AffineCompact3d& scene_from_model, const Box3& box,
                   const Label& label);
  void add_lamp(const Eigen::AffineCompact3d& scene_from_model, const Lamp& lamp);
};

/// A tree of one leaf, through which rays meet that object alone.
WideTree tree_of_one(const PlacedObject& object);

Eigen::AffineCompact3d scene_from_placed(const kernel::PlacedModel& placed);

}  // namespace spokecity
