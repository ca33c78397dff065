#include "sim/render/stage.h"

#include <cassert>

#include "sim/render/scene_state.h"

namespace spokecity {

Stage::Stage(const RenderScene& scene, std::vector<Pose> target_poses)
    : state_(std::make_unique<State>()) {
  const RenderScene::State& fixed = scene.state();
  assert(target_poses.size() == fixed.shape_of_target.size());
  State& stage = *state_;
  stage.scene = &fixed;
  stage.poses = std::move(target_poses);
  stage.placed.resize(stage.poses.size());

  if (!stage.poses.empty()) stage.targets = new_embree_scene(fixed.device.get());
  for (std::size_t i = 0; i < stage.poses.size(); ++i) {
    const TargetShape& shape = fixed.shapes[fixed.shape_of_target[i]];
    Eigen::Matrix<float, 3, 4> scene_from_body;
    scene_from_body << world_from_body(stage.poses[i]).linear().cast<float>(),
        (stage.poses[i].position - fixed.origin).cast<float>();
    kernel::PlacedModel& placed = stage.placed[i];
    for (int axis = 0; axis < 3; ++axis) {
      std::copy_n(scene_from_body.col(axis).data(), 3, placed.axes[axis]);
    }
    std::copy_n(scene_from_body.col(3).data(), 3, placed.position);
    placed.first_triangle = shape.first_triangle;
    placed.instance = target_instance(i);

    RTCGeometry instance = rtcNewGeometry(fixed.device.get(), RTC_GEOMETRY_TYPE_INSTANCE);
    rtcSetGeometryInstancedScene(instance, shape.scene.get());
    rtcSetGeometryTransform(instance, 0, RTC_FORMAT_FLOAT3X4_COLUMN_MAJOR, scene_from_body.data());
    rtcCommitGeometry(instance);
    rtcAttachGeometryByID(stage.targets.get(), instance, i);
    rtcReleaseGeometry(instance);
  }
  if (stage.targets) commit_embree_scene(fixed.device.get(), stage.targets.get());

  RTCBounds bounds;
  rtcGetSceneBounds(fixed.city.get(), &bounds);
  stage.tables = {fixed.vertices.data(),
                  fixed.triangles.data(),
                  stage.placed.data(),
                  fixed.atlas.shapes.data(),
                  fixed.atlas.level_starts.data(),
                  fixed.atlas.texels.data(),
                  {bounds.lower_x, bounds.lower_y, bounds.lower_z},
                  {bounds.upper_x, bounds.upper_y, bounds.upper_z}};
}

Stage::~Stage() = default;

}  // namespace spokecity
