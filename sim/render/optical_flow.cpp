#include "sim/render/optical_flow.h"

#include <tbb/parallel_for.h>

#include "sim/render/tracing.h"

namespace spokecity {
namespace {

/// Takes the points that a view shows into the axes of another frame's camera.
class PixelMotion {
 public:
  PixelMotion(const PosedScene::State& now, const CameraView& view, const PosedScene::State& then,
              const Eigen::Isometry3d& other_camera_from_world)
      : now_(now),
        view_(view),
        of_city_(other_camera_from_world * view.world_from_camera),
        of_parts_(now.moving.models().size()) {
    for (std::size_t i = 0; i < now.targets.size(); ++i) {
      const TargetShape& shape = now.scene->shapes[now.scene->shape_of_target[i]];
      for (std::size_t part = 0; part < shape.part_count; ++part) {
        of_parts_[now.targets[i].first + part] =
            other_camera_from_world * shape.world_from_part(part, then.poses[i]) *
            shape.world_from_part(part, now.poses[i]).inverse() * view.world_from_camera;
      }
    }
  }

  /// For the sky, a direction.
  Vec3 moved(std::size_t pixel, const Vec3& ray) const {
    const auto target = target_index_of(view_.instance[pixel]);
    const Eigen::Isometry3d& motion =
        target ? of_parts_[now_.targets[*target].first + view_.part[pixel]] : of_city_;
    const Vec3 turned = motion.linear() * ray;
    return view_.depth[pixel] > 0 ? Vec3(turned * view_.depth[pixel] + motion.translation())
                                  : turned;
  }

 private:
  const PosedScene::State& now_;
  const CameraView& view_;
  Eigen::Isometry3d of_city_;
  std::vector<Eigen::Isometry3d> of_parts_;
};

}  // namespace

FlowField optical_flow(const PosedScene& posed, const Lens& lens, const CameraView& view,
                       const PosedScene& other, const Eigen::Isometry3d& world_from_other_camera,
                       bool with_occlusion) {
  const PixelMotion motion(posed.state(), view, other.state(), world_from_other_camera.inverse());
  // With this view's levels of detail, no surface hides its own points.
  const SceneTracer tracer(other, lens, view.world_from_camera);
  const Vec3 other_eye = world_from_other_camera.translation() - tracer.scene.origin;
  const int width = lens.intrinsics().width;
  const int height = lens.intrinsics().height;
  const bool wraps = lens.intrinsics().model == LensModel::equirectangular;
  const Box2 image(Vec2(-0.5, -0.5), Vec2(width - 0.5, height - 0.5));

  FlowField field{std::vector<float>(2 * view.depth.size(), NAN)};
  if (with_occlusion) field.occlusion = Image(width, height, 1);
  constexpr int side = kernel::packet_side;
  tbb::parallel_for(0, height, side, [&](int top) {
    kernel::Probes probes{};
    for (int left = 0; left < width; left += side) {
      const auto for_each_pixel = [&](auto visit) {
        for (int y = top; y < std::min(top + side, height); ++y) {
          for (int x = left; x < std::min(left + side, width); ++x)
            visit((y - top) * side + x - left, x, y);
        }
      };
      std::ranges::fill(probes.active, 0);
      for_each_pixel([&](int lane, int x, int y) {
        const std::size_t pixel = static_cast<std::size_t>(y) * width + x;
        const Vec3 moved = motion.moved(pixel, lens.ray(x, y));
        const std::optional<Vec2> there = lens.true_pixel_of(moved);
        if (!there) return;
        field.flow[2 * pixel] = wraps ? std::remainder(there->x() - x, width) : there->x() - x;
        field.flow[2 * pixel + 1] = there->y() - y;
        if (!with_occlusion || !image.contains(*there)) return;
        const double reach = view.depth[pixel] > 0 ? 0.999 * moved.norm() - 0.01 : INFINITY;
        start_ray(probes, lane, other_eye, world_from_other_camera.linear() * moved.normalized(),
                  std::max(reach, 0.0));
      });
      if (!with_occlusion) continue;
      tracer.trace({&probes, 1});
      for_each_pixel([&](int lane, int x, int y) {
        *field.occlusion.pixel(x, y) = probes.active[lane] == 0 || probes.far[lane] < 0 ? 255 : 0;
      });
    }
  });
  return field;
}

}  // namespace spokecity
