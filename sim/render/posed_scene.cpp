#include "sim/render/posed_scene.h"

#include "sim/render/scene_state.h"
#include "world/base/input_error.h"

namespace spokecity {

PosedScene::PosedScene(const RenderScene& scene, std::vector<Pose> target_poses)
    : state_(std::make_unique<State>()) {
  const RenderScene::State& fixed = scene.state();
  require_argument(target_poses.size() == fixed.shape_of_target.size(),
                   "each target needs one pose");
  State& posed = *state_;
  posed.scene = &fixed;
  posed.poses = std::move(target_poses);
  posed.placed.resize(posed.poses.size());

  if (!posed.poses.empty()) posed.targets = new_embree_scene(fixed.device.get());
  for (std::size_t i = 0; i < posed.poses.size(); ++i) {
    const TargetShape& shape = fixed.shapes[fixed.shape_of_target[i]];
    Eigen::Matrix<float, 3, 4> scene_from_body;
    scene_from_body << world_from_body(posed.poses[i]).linear().cast<float>(),
        (posed.poses[i].position - fixed.origin).cast<float>();
    kernel::PlacedModel& placed = posed.placed[i];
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
    rtcAttachGeometryByID(posed.targets.get(), instance, i);
    rtcReleaseGeometry(instance);
  }
  if (posed.targets) commit_embree_scene(fixed.device.get(), posed.targets.get());

  RTCBounds bounds;
  rtcGetSceneBounds(fixed.city.get(), &bounds);
  posed.tables = {fixed.vertices.data(),
                  fixed.triangles.data(),
                  posed.placed.data(),
                  fixed.atlas.shapes.data(),
                  fixed.atlas.level_starts.data(),
                  fixed.atlas.texels.data(),
                  {bounds.lower_x, bounds.lower_y, bounds.lower_z},
                  {bounds.upper_x, bounds.upper_y, bounds.upper_z}};
}

PosedScene::~PosedScene() = default;

}  // namespace spokecity
