#pragma once

#include "sim/render/mirror_cache.h"
#include "sim/render/view_shader.h"

namespace spokecity {

/// Further rays come in fours, so that a packet holds those of four pixels.
inline constexpr int quad_size = 4;
inline constexpr int quads_a_packet = kernel::packet_size / quad_size;
inline constexpr int most_quads = 4;
inline constexpr int refined_block_side = 32;
inline constexpr kernel::TextureFilter refining_filter{8};

/// The rays that join a centre's, for one number of quads.
struct QuadPattern {
  std::vector<Eigen::Vector2f> offsets;
  std::vector<kernel::Directions> to_sun;
};

/// Casts further rays for the pixels of one block, in batches, and averages them into their bytes.
class PixelRefiner {
 public:
  /// Without `mirrors`, each ray's own reflection is traced.
  PixelRefiner(const ViewShader& shader, const std::array<QuadPattern, most_quads>& patterns,
               const MirrorCache* mirrors)
      : shader_(shader), mirrors_(mirrors), patterns_(patterns) {}

  /// `lane` is the pixel's in `patch`.
  void add(const kernel::LensPatch& patch, int lane, int quads, int x, int y, std::uint8_t* bytes) {
    const std::array<float, 256>& light = light_of_bytes();
    Pixel& pixel = pixels_[count_++];
    pixel = {bytes, {light[bytes[0]], light[bytes[1]], light[bytes[2]]}, 1 + quad_size * quads};
    const QuadPattern& pattern = patterns_[quads - 1];
    for (int quad = 0; quad < quads; ++quad) {
      for (int axis = 0; axis < 3; ++axis) {
        const float across = patch.across[axis][lane];
        const float down = patch.down[axis][lane];
        for (int i = 0; i < quad_size; ++i) {
          const int sample = 1 + quad_size * quad + i;
          const int to = quad_size * (waiting_ % quads_a_packet) + i;
          patch_.point[axis][to] = patch.point[axis][lane] + across * pattern.offsets[sample].x() +
                                   down * pattern.offsets[sample].y();
          patch_.across[axis][to] = across;
          patch_.down[axis][to] = down;
          to_sun_[waiting_ / quads_a_packet].values[axis][to] =
              pattern.to_sun[sample].values[axis][lane];
        }
      }
      quads_[waiting_++] = {&pixel, x, y, &pattern.offsets[1 + quad_size * quad]};
      if (waiting_ % quads_a_packet == 0) aim();
      if (waiting_ == quads_.size()) cast();
    }
  }

  void finish() {
    if (waiting_ % quads_a_packet != 0) aim();
    if (waiting_ > 0) cast();
    const auto& srgb = srgb_of_tones();
    for (const Pixel& pixel : std::span(pixels_).first(count_)) {
      const float scale = float{kernel::tone_steps} / pixel.samples;
      for (int channel = 0; channel < 3; ++channel) {
        const float raised = pixel.sum[channel] * scale + 0.5F;
        pixel.bytes[channel] = srgb[std::min(static_cast<int>(raised), kernel::tone_steps)];
      }
    }
  }

 private:
  struct Pixel {
    std::uint8_t* bytes;
    float sum[3];
    int samples;
  };

  struct Quad {
    Pixel* pixel;
    int x;
    int y;
    const Eigen::Vector2f* offsets;
  };

  void borrow_reflections() {
    for (std::size_t i = 0; i < batch_.count; ++i) {
      kernel::Packet* reflections = batch_.mirrored[i];
      for (int lane = 0; reflections != nullptr && lane < kernel::packet_size; ++lane) {
        if (reflections->rays.active[lane] == 0) continue;
        const Quad& quad = quads_[quads_a_packet * i + lane / quad_size];
        const Eigen::Vector2f& offset = quad.offsets[lane % quad_size];
        mirrors_->lend(quad.x, quad.y, offset.x(), offset.y(), batch_.packets[i], lane,
                       *reflections);
      }
    }
  }

  void aim() {
    const std::size_t rays = quad_size * waiting_ - kernel::packet_size * batch_.count;
    batch_.to_sun[batch_.count] = &to_sun_[batch_.count];
    kernel::Packet& packet = batch_.packets[batch_.count++];
    for (std::size_t lane = 0; lane < kernel::packet_size; ++lane)
      packet.rays.active[lane] = lane < rays ? -1 : 0;
    shader_.tracer.kernels.aim(shader_.eye, patch_, 0, 0, packet);
  }

  void cast() {
    const SceneTracer& tracer = shader_.tracer;
    tracer.trace(batch_.used(), refining_filter);
    shader_.aim_reflections(batch_);
    if (mirrors_ != nullptr) {
      borrow_reflections();
    } else {
      shader_.shade_reflections(tracer, refining_filter, batch_);
    }
    shader_.shade_surfaces(tracer, batch_);
    kernel::Exposure exposure{};
    for (std::size_t quad = 0; quad < waiting_; ++quad) {
      if (quad % quads_a_packet == 0) {
        exposure = {};
        tracer.kernels.expose(batch_.packets[quad / quads_a_packet], shader_.options.gain, 1,
                              exposure);
      }
      for (int channel = 0; channel < 3; ++channel) {
        const float* light = exposure.sum[channel] + quad_size * (quad % quads_a_packet);
        quads_[quad].pixel->sum[channel] += (light[0] + light[1]) + (light[2] + light[3]);
      }
    }
    waiting_ = batch_.count = 0;
  }

  ShadingBatch batch_;
  kernel::LensPatch patch_{};
  ForBatch<kernel::Directions> to_sun_{};
  const ViewShader& shader_;
  const MirrorCache* mirrors_;
  const std::array<QuadPattern, most_quads>& patterns_;
  std::array<Pixel, refined_block_side * refined_block_side> pixels_;
  std::size_t count_ = 0;
  std::array<Quad, quads_a_packet * kernel::batch_size> quads_{};
  std::size_t waiting_ = 0;
};

}  // namespace spokecity
