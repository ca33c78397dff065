#pragma once

#include "sim/render/instruction_set.h"
#include "sim/render/lens.h"
#include "sim/render/scene_state.h"

// Packets of rays through a scene. Like scene_state.h, this is for the sources of sim/render alone.
namespace spokecity {

/// Starts one ray of a packet and makes it active, for work that needs no kernel.
inline void start_ray(kernel::Rays& rays, int lane, const Vec3& origin, const Vec3& direction,
                      float reach) {
  for (int axis = 0; axis < 3; ++axis) {
    rays.origin[axis][lane] = origin[axis];
    rays.direction[axis][lane] = direction[axis];
  }
  rays.near[lane] = 0;
  rays.far[lane] = reach;
  rays.active[lane] = -1;
}

/// The side in pixels of the square that one batch of packets covers.
inline constexpr int batch_side = 16;
static_assert(batch_side * batch_side == kernel::batch_size * kernel::packet_size);

template <typename Value>
using ForBatch = std::array<Value, kernel::batch_size>;

/// The top left pixels of the packets that cover a rectangle, of at most a batch's area.
class PacketCorners {
 public:
  PacketCorners(int left, int top, int right, int bottom) {
    for (int y = top; y < bottom; y += kernel::packet_side) {
      for (int x = left; x < right; x += kernel::packet_side) corners_[count_++] = {x, y};
    }
  }

  /// Those of the batch with this top left pixel that are within an image.
  static PacketCorners of_batch(int left, int top, int width, int height) {
    return {left, top, std::min(left + batch_side, width), std::min(top + batch_side, height)};
  }

  std::size_t size() const { return count_; }
  const std::array<int, 2>& operator[](std::size_t i) const { return corners_[i]; }

 private:
  std::array<std::array<int, 2>, kernel::batch_size> corners_{};
  std::size_t count_ = 0;
};

/// A camera in the scene's frame.
kernel::Eye eye_in(const RenderScene::State& scene, const Eigen::Isometry3d& world_from_camera);

/// A posed scene as one sensor's rays meet it.
struct SceneTracer {
  const RenderScene::State& scene;
  const kernel::Kernels& kernels;
  kernel::SceneTables tables;

  /// With every model at its finest.
  explicit SceneTracer(const PosedScene& posed, const kernel::Kernels& kernels = fastest_kernels());

  /// With each model at the coarsest level that is right to within a pixel of this camera.
  SceneTracer(const PosedScene& posed, const Lens& lens, const Eigen::Isometry3d& world_from_camera,
              const kernel::Kernels& kernels = fastest_kernels());

  /// Finds and describes what each active ray of a batch meets first.
  void trace(std::span<kernel::Packet> packets, kernel::TextureFilter filter = {}) const;

  void trace(std::span<kernel::Probes> probes) const {
    kernels.occlude(tables, probes.data(), probes.size());
  }
};

}  // namespace spokecity
