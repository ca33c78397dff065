#include "sim/render/render_depth.h"

#include <tbb/parallel_for.h>

#include "sim/render/instruction_set.h"
#include "sim/render/tracing.h"

namespace spokecity {

std::vector<float> render_depth(const PosedScene& posed, const Lens& lens,
                                const Eigen::Isometry3d& world_from_camera) {
  constexpr int side = kernel::packet_side;
  const int width = lens.intrinsics().width;
  const int height = lens.intrinsics().height;
  const SceneTracer tracer(posed, lens, world_from_camera);
  const kernel::Eye eye = eye_in(*posed.state().scene, world_from_camera);
  std::vector<float> depth(static_cast<std::size_t>(width) * height);
  tbb::parallel_for(0, height, side, [&](int top) {
    kernel::LensPatch patch{};
    kernel::Packet packet{};
    std::ranges::fill(packet.active, -1);
    for (int left = 0; left < width; left += side) {
      lens.fill(left, top, patch);
      tracer.kernels.aim(eye, patch, 0, 0, packet);
      tracer.trace(packet, false);
      for (int row = 0; row < std::min(side, height - top); ++row) {
        std::copy_n(&packet.depth[row * side], std::min(side, width - left),
                    &depth[static_cast<std::size_t>(top + row) * width + left]);
      }
    }
  });
  return depth;
}

}  // namespace spokecity
