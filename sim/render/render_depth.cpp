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
  tbb::parallel_for(0, height, batch_side, [&](int band) {
    kernel::LensPatch patch{};
    ForBatch<kernel::Packet> packets;
    for (int start = 0; start < width; start += batch_side) {
      const auto corners = PacketCorners::of_batch(start, band, width, height);
      for (std::size_t i = 0; i < corners.size(); ++i) {
        lens.fill(corners[i][0], corners[i][1], patch);
        std::ranges::fill(packets[i].rays.active, -1);
        tracer.kernels.aim(eye, patch, 0, 0, packets[i]);
      }
      tracer.trace(std::span(packets).first(corners.size()));
      for (std::size_t i = 0; i < corners.size(); ++i) {
        const auto [left, top] = corners[i];
        for (int row = 0; row < std::min(side, height - top); ++row) {
          std::copy_n(&packets[i].depth[row * side], std::min(side, width - left),
                      &depth[static_cast<std::size_t>(top + row) * width + left]);
        }
      }
    }
  });
  return depth;
}

}  // namespace spokecity
