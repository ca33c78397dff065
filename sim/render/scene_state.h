#pragma once

#include <unordered_map>

#include "sim/render/placements.h"
#include "sim/render/posed_scene.h"
#include "sim/render/sky_fields.h"
#include "sim/render/texture_atlas.h"
#include "world/meshing/target_rig.h"

// What the sources of sim/render share, and no other code sees.
namespace spokecity {

/// Shared by the targets that look alike. It is in the body's axes.
struct TargetShape {
  TargetKind kind = TargetKind::sphere;
  Box3 box;
  std::uint32_t first_model = 0;
  std::uint32_t part_count = 1;
  decltype(TargetRig::body_from_part) body_from_part;

  Eigen::Isometry3d world_from_part(std::size_t part, const Pose& pose) const {
    return part == 0 ? world_from_body(pose) : world_from_body(pose) * body_from_part(part, pose);
  }
};

struct RenderScene::State {
  /// Of the scene's frame, in the world's. Floats measured from here stay fine at any elevation.
  Vec3 origin{0, 0, 0};

  /// Wider than any crack that rounding leaves where a corner meets another triangle's edge.
  float crack_width = 0;

  LargeArray<kernel::PackedVertex> vertices;  ///< The city's, then the models'.
  LargeArray<kernel::PackedTriangle> triangles;
  LargeArray<kernel::CentredTriangle> centred;  ///< The city's alone.
  Eigen::AlignedBox3f bounds;                   ///< Of those.
  TextureAtlas atlas;
  Skylines skylines;

  ModelStore store;
  std::size_t city_models = 0;  ///< The first of the store's. The rest are the shapes'.
  Placements fixed;
  std::vector<SignalTiming> signals;            ///< By a placed model's `signal`, less 1.
  std::unordered_map<Id, PlacedObject> parked;  ///< The vehicles among the props.

  std::vector<TargetShape> shapes;
  std::vector<std::size_t> shape_of_target;
  std::vector<std::size_t> shape_of_airframe;

  /// With nothing that moves, by day, and with every model at its finest.
  kernel::SceneTables tables{};
};

struct PosedScene::State {
  const RenderScene::State* scene = nullptr;
  std::vector<Pose> poses;
  Placements moving;
  std::vector<PlacedObject> targets;
  std::vector<std::uint8_t> lit_finishes;
  kernel::SceneTables tables{};
};

inline bool is_vehicle_class(SemanticClass semantic) {
  using enum SemanticClass;
  return semantic == car || semantic == bus || (semantic >= van && semantic <= bicycle);
}

inline Label unpacked_label(std::uint32_t label) {
  return {static_cast<SemanticClass>(label >> 24), label & 0xffffff};
}

}  // namespace spokecity
