#include "sim/render/tracing.h"

namespace spokecity {
namespace {

/// Triangles overlap by their rounding, but a grazing ray can still pass between two. One that
/// seems to have done so is cast again from just beside its origin. Only the triangle is taken from
/// that: the depth is still the true ray's.
void mend_leaks(const SceneTracer& tracer, kernel::Packet& packet) {
  constexpr float nudges[3][3] = {{0.9F, 0.4F, 0.2F}, {-0.4F, 0.9F, -0.3F}, {-0.6F, -0.7F, 0.8F}};
  alignas(64) std::int32_t leaked[kernel::packet_size];
  for (const auto& nudge : nudges) {
    if (!tracer.kernels.find_leaks(tracer.tables, packet, leaked)) return;
    kernel::Packet again{packet.rays};
    std::ranges::copy(leaked, again.rays.active);
    std::ranges::fill(again.rays.far, INFINITY);
    for (int axis = 0; axis < 3; ++axis) {
      for (float& place : again.rays.origin[axis]) place += nudge[axis] * tracer.scene.crack_width;
    }
    tracer.kernels.intersect(tracer.tables, &again, 1);
    for (int lane = 0; lane < kernel::packet_size; ++lane) {
      if (leaked[lane] == 0 || again.rays.far[lane] >= packet.rays.far[lane]) continue;
      packet.rays.far[lane] = again.rays.far[lane];
      packet.hits.triangle[lane] = again.hits.triangle[lane];
      packet.hits.model[lane] = again.hits.model[lane];
      packet.hits.approach[lane] = again.hits.approach[lane];
    }
  }
}

}  // namespace

kernel::Eye eye_in(const RenderScene::State& scene, const Eigen::Isometry3d& world_from_camera) {
  const Vec3 position = world_from_camera.translation() - scene.origin;
  kernel::Eye eye{};
  for (int i = 0; i < 3; ++i) {
    eye.position[i] = position[i];
    for (int axis = 0; axis < 3; ++axis) eye.axes[axis][i] = world_from_camera(i, axis);
  }
  return eye;
}

SceneTracer::SceneTracer(const PosedScene& posed, const kernel::Kernels& kernels)
    : scene(*posed.state().scene), kernels(kernels), tables(posed.state().tables) {}

SceneTracer::SceneTracer(const PosedScene& posed, const Lens& lens,
                         const Eigen::Isometry3d& world_from_camera, const kernel::Kernels& kernels)
    : SceneTracer(posed, kernels) {
  std::ranges::copy(eye_in(scene, world_from_camera).position, tables.onlooker.position);
  tables.onlooker.pixel_angle = 1 / std::max(lens.intrinsics().fx, lens.intrinsics().fy);
}

void SceneTracer::trace(std::span<kernel::Packet> packets, kernel::TextureFilter filter) const {
  kernels.intersect(tables, packets.data(), packets.size());
  // Much of a far ray's time is spent waiting for memory.
  std::int32_t last = -1;
  for (const kernel::Packet& packet : packets) {
    for (const std::int32_t hit : packet.hits.triangle) {
      if (hit < 0 || hit == std::exchange(last, hit)) continue;
      for (const std::uint32_t corner : tables.triangles[hit].corners)
        __builtin_prefetch(tables.vertices + corner);
    }
  }
  for (kernel::Packet& packet : packets) {
    mend_leaks(*this, packet);
    kernels.resolve(tables, filter, packet);
  }
}

}  // namespace spokecity
