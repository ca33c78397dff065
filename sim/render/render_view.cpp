#include "sim/render/render_view.h"

#include <tbb/parallel_for.h>

#include "sim/render/edge_samples.h"
#include "sim/render/sampling.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

/// The side in pixels of one task's square.
constexpr int render_block_side = 32;

constexpr kernel::TextureFilter full_filter{8};

/// Where a pixel's centre may be its only ray.
constexpr kernel::TextureFilter glancing_filter{4, true};
constexpr kernel::TextureFilter glancing_mirror_filter{2, true};

/// Fills one view, a block at a time.
class ViewPainter {
 public:
  ViewPainter(const PosedScene& posed, const Lens& lens, const Light& light,
              const ViewOptions& options, const MovingView* moving, CameraView& view)
      : shader_(posed, lens, view.world_from_camera, light, options),
        tracer_(shader_.tracer),
        lens_(lens),
        options_(options),
        kernels_(tracer_.kernels),
        eye_(shader_.eye),
        offsets_(pixel_samples(options.samples)),
        to_sun_(cone_samples(light.sun_direction.cast<double>(), sun_spread, options.samples)),
        moving_(moving),
        view_(view) {
    if (moving != nullptr) {
      plan_moving_samples();
    } else if (options.samples > 1 && options.samples <= most_adaptive_samples) {
      glances_.emplace(view.color.width, view.color.height);
    }
  }

  void paint() {
    const int columns = (view_.color.width + render_block_side - 1) / render_block_side;
    const int rows = (view_.color.height + render_block_side - 1) / render_block_side;
    tbb::parallel_for(0, columns * rows, [&](int block) {
      paint_block(block % columns * render_block_side, block / columns * render_block_side);
    });
    if (glances_) glances_->develop(shader_, lens_, view_.color);
  }

 private:
  void paint_block(int left, int top) {
    ShadingBatch batch;
    for (kernel::Packet& packet : batch.packets) std::ranges::fill(packet.rays.active, -1);
    const int right = std::min(left + render_block_side, view_.color.width);
    const int bottom = std::min(top + render_block_side, view_.color.height);
    if (moving_ != nullptr) {
      // A batch sees the scene at one instant, so it is one row of packets.
      for (int y = top; y < bottom; y += kernel::packet_side)
        paint_batch({left, y, right, y + 1}, batch);
      return;
    }
    for (int y = top; y < bottom; y += batch_side) {
      for (int x = left; x < right; x += batch_side)
        paint_batch(PacketCorners::of_batch(x, y, right, bottom), batch);
    }
  }

  /// Each row takes its samples at times of its own within the exposure, which hides their steps.
  double delay_of(int row, int sample) const {
    constexpr std::array<double, kernel::packet_side> dither{0.125, 0.625, 0.375, 0.875};
    return options_.shutter.readout * ((row + 0.5) / view_.color.height - 0.5) +
           options_.shutter.exposure *
               ((sample + dither[row % dither.size()]) / options_.samples - 0.5);
  }

  void plan_moving_samples() {
    moving_tracers_.reserve(moving_->instants.size());
    for (const MovingView::Instant& instant : moving_->instants) {
      moving_tracers_.emplace_back(*instant.posed, lens_, view_.world_from_camera, kernels_)
          .tables.night = tracer_.tables.night;
    }
    for (int row = 0; row < view_.color.height + kernel::packet_side; ++row) {
      for (int sample = 0; sample < options_.samples; ++sample) {
        moving_eyes_
            .emplace_back(eye_in(tracer_.scene, moving_->world_from_sensor(delay_of(row, sample))))
            .footprint = eye_.footprint;
      }
    }
  }

  /// Aims a packet for a sample's times. `own` is spare.
  void aim_moving(int top, int sample, const kernel::LensPatch& patch, kernel::Packet& packet,
                  kernel::Packet& own) const {
    constexpr int side = kernel::packet_side;
    const Eigen::Vector2f& offset = offsets_[sample];
    for (int row = 0; row < side; ++row) {
      kernels_.aim(moving_eyes_[(top + row) * options_.samples + sample], patch, offset.x(),
                   offset.y(), row == 0 ? packet : own);
      if (row == 0) continue;
      for (const auto values : {&kernel::Rays::origin, &kernel::Rays::direction}) {
        for (int axis = 0; axis < 3; ++axis) {
          std::copy_n((own.rays.*values)[axis] + row * side, side,
                      (packet.rays.*values)[axis] + row * side);
        }
      }
    }
  }

  const SceneTracer& tracer_at(int top, int sample) const {
    if (moving_ == nullptr) return tracer_;
    return moving_tracers_[moving_->nearest(
        (delay_of(top + 1, sample) + delay_of(top + 2, sample)) / 2)];
  }

  void paint_batch(const PacketCorners& corners, ShadingBatch& batch) {
    batch.count = corners.size();
    const auto for_each_packet = [&](auto visit) {
      for (std::size_t i = 0; i < batch.count; ++i)
        visit(i, corners[i][0], corners[i][1], batch.packets[i]);
    };
    const int samples = glances_ ? 1 : options_.samples;
    const bool center_is_sample = samples % 2 == 1 && moving_ == nullptr;
    const kernel::TextureFilter surface_filter = glances_ ? glancing_filter : full_filter;
    ForBatch<kernel::LensPatch> patches;
    for_each_packet([&](std::size_t i, int left, int top, kernel::Packet& packet) {
      lens_.fill(left, top, patches[i]);
      kernels_.aim(eye_, patches[i], 0, 0, packet);
    });
    tracer_.trace(batch.used(), center_is_sample ? surface_filter : kernel::TextureFilter{});
    for_each_packet([&](std::size_t /*i*/, int left, int top, const kernel::Packet& packet) {
      write_labels(left, top, packet);
    });

    ForBatch<kernel::Exposure> exposures{};
    for (int sample = 0; sample < samples; ++sample) {
      const SceneTracer& then = tracer_at(corners[0][1], sample);
      if (sample > 0 || !center_is_sample) {
        for_each_packet([&](std::size_t i, int /*left*/, int top, kernel::Packet& packet) {
          if (moving_ != nullptr)
            return aim_moving(top, sample, patches[i], packet, batch.reflections[0]);
          kernels_.aim(eye_, patches[i], offsets_[sample].x(), offsets_[sample].y(), packet);
        });
        then.trace(batch.used(), full_filter);
      }
      batch.to_sun.fill(&to_sun_[sample]);
      shader_.shade(then, glances_ ? glancing_mirror_filter : full_filter, batch);
      for (std::size_t i = 0; i < batch.count; ++i)
        kernels_.expose(batch.packets[i], options_.gain, 1.0F / samples, exposures[i]);
    }
    for_each_packet([&](std::size_t i, int left, int top, const kernel::Packet& packet) {
      if (glances_) return glances_->record(left, top, packet, batch.mirrored[i], exposures[i]);
      write_colors(left, top, exposures[i]);
    });
  }

  /// Calls `visit(lane, pixel)` for the packet's rays that are within the image.
  template <typename Visit>
  void for_each_pixel(int left, int top, Visit visit) const {
    const int width = view_.color.width;
    const int columns = std::min(kernel::packet_side, width - left);
    const int rows = std::min(kernel::packet_side, view_.color.height - top);
    for (int row = 0; row < rows; ++row) {
      const std::size_t first = static_cast<std::size_t>(top + row) * width + left;
      for (int i = 0; i < columns; ++i) visit(row * kernel::packet_side + i, first + i);
    }
  }

  void write_labels(int left, int top, const kernel::Packet& packet) const {
    for_each_pixel(
        left, top,
        [&packet, depth = view_.depth.data(), semantic = view_.semantic.bytes.data(),
         instance = view_.instance.data(), part = view_.part.data()](int lane, std::size_t pixel) {
          const Label label = unpacked_label(packet.label[lane]);
          depth[pixel] = packet.depth[lane];
          semantic[pixel] = static_cast<std::uint8_t>(label.semantic);
          instance[pixel] = label.instance;
          part[pixel] = packet.part[lane];
        });
    if (!options_.normals) return;
    for_each_pixel(left, top, [&](int lane, std::size_t pixel) {
      for (int axis = 0; axis < 3; ++axis) {
        float part = 0;
        for (int i = 0; i < 3; ++i) part += eye_.axes[axis][i] * packet.facing[i][lane];
        view_.normals[3 * pixel + axis] = part;
      }
    });
  }

  void write_colors(int left, int top, const kernel::Exposure& exposure) const {
    for_each_pixel(left, top,
                   [&exposure, srgb = srgb_of_tones().data(), bytes = view_.color.bytes.data()](
                       int lane, std::size_t pixel) {
                     bytes[3 * pixel] = srgb[exposure.tone[0][lane]];
                     bytes[3 * pixel + 1] = srgb[exposure.tone[1][lane]];
                     bytes[3 * pixel + 2] = srgb[exposure.tone[2][lane]];
                   });
  }

  ViewShader shader_;
  const SceneTracer& tracer_;
  const Lens& lens_;
  const ViewOptions& options_;
  const kernel::Kernels& kernels_;
  const kernel::Eye& eye_;
  std::vector<Eigen::Vector2f> offsets_;
  std::vector<kernel::Directions> to_sun_;
  const MovingView* moving_;
  std::vector<SceneTracer> moving_tracers_;
  std::vector<kernel::Eye> moving_eyes_;  ///< For each row, and in it for each sample.
  std::optional<Glances> glances_;        ///< Where samples are adaptive.
  CameraView& view_;
};

}  // namespace

CameraView render_view(const PosedScene& posed, const Lens& lens,
                       const Eigen::Isometry3d& world_from_camera, const Light& light,
                       const ViewOptions& options, const MovingView* moving) {
  require_within("@samples", options.samples, 1, most_samples);
  const int width = lens.intrinsics().width;
  const int height = lens.intrinsics().height;
  const std::size_t pixels = static_cast<std::size_t>(width) * height;
  CameraView view{world_from_camera,          Image(width, height, 3),
                  std::vector<float>(pixels), Image(width, height, 1),
                  std::vector<Id>(pixels),    std::vector<float>(options.normals ? 3 * pixels : 0)};

  view.part.resize(pixels);
  ViewPainter(posed, lens, light, options, moving, view).paint();
  apply_response(view.color, options.response, options.noise_seed);
  return view;
}

}  // namespace spokecity
