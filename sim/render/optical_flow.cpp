#include "sim/render/optical_flow.h"

#include <tbb/parallel_for.h>

#include "sim/render/scene_state.h"

namespace spokecity {

std::vector<float> optical_flow(const PosedScene& posed, const Lens& lens, const CameraView& view,
                                const Eigen::Isometry3d& world_from_next_camera,
                                std::span<const Pose> next_target_poses) {
  const PosedScene::State& now = posed.state();
  const Eigen::Isometry3d next_camera_from_world = world_from_next_camera.inverse();
  const Eigen::Isometry3d of_city = next_camera_from_world * view.world_from_camera;
  std::vector<Eigen::Isometry3d> of_parts(now.moving.models().size());
  for (std::size_t i = 0; i < now.targets.size(); ++i) {
    const TargetShape& shape = now.scene->shapes[now.scene->shape_of_target[i]];
    for (std::size_t part = 0; part < shape.part_count; ++part) {
      of_parts[now.targets[i].first + part] =
          next_camera_from_world * shape.world_from_part(part, next_target_poses[i]) *
          shape.world_from_part(part, now.poses[i]).inverse() * view.world_from_camera;
    }
  }

  const int width = lens.intrinsics().width;
  std::vector<float> flow(2 * view.depth.size(), NAN);
  tbb::parallel_for(0, lens.intrinsics().height, [&](int y) {
    for (int x = 0; x < width; ++x) {
      const std::size_t pixel = static_cast<std::size_t>(y) * width + x;
      const auto target = target_index_of(view.instance[pixel]);
      const double depth = view.depth[pixel];
      const Eigen::Isometry3d& motion =
          target ? of_parts[now.targets[*target].first + view.part[pixel]] : of_city;
      const Vec3 turned = motion.linear() * lens.ray(x, y);
      const Vec3 moved = depth > 0 ? Vec3(turned * depth + motion.translation()) : turned;
      if (moved.z() <= 1e-6) continue;
      const Vec2 there = lens.pixel_of(moved);
      flow[2 * pixel] = there.x() - x;
      flow[2 * pixel + 1] = there.y() - y;
    }
  });
  return flow;
}

}  // namespace spokecity
