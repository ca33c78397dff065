#include "sim/render/render_view.h"

#include <tbb/parallel_for.h>

#include "sim/render/sampling.h"
#include "sim/render/tracing.h"
#include "world/base/color.h"
#include "world/base/input_error.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

/// The side in pixels of one task's square.
constexpr int render_block_side = 32;

const std::array<std::uint8_t, kernel::tone_steps + 1>& srgb_of_tones() {
  static const auto table = [] {
    std::array<std::uint8_t, kernel::tone_steps + 1> bytes{};
    for (int i = 0; i <= kernel::tone_steps; ++i) {
      bytes[i] = std::lround(255 * srgb_from_linear(static_cast<double>(i) / kernel::tone_steps));
    }
    return bytes;
  }();
  return table;
}

kernel::Lighting kernel_lighting(const Light& light, const RenderScene::State& scene,
                                 const ViewOptions& options) {
  kernel::Lighting lighting{};
  const auto copy = [](const Eigen::Vector3f& from, float* to) { std::copy_n(from.data(), 3, to); };
  copy(light.sun_direction, lighting.sun_direction);
  copy(light.sun, lighting.sun);
  copy(light.sky_ambient, lighting.sky_ambient);
  copy(light.ground_ambient, lighting.ground_ambient);
  copy(light.zenith, lighting.zenith);
  copy(light.horizon, lighting.horizon);
  copy(light.glow, lighting.glow);
  copy(light.cloud_lit, lighting.cloud_lit);
  copy(light.cloud_shaded, lighting.cloud_shaded);
  lighting.haze = light.haze;

  // The logistic curve stands in for the noise's normal distribution.
  const double cover = std::clamp<double>(light.cloud_cover, 1e-5, 1 - 1e-5);
  lighting.cloud_threshold = std::log((1 - cover) / cover) / 1.7;
  Random random(options.cloud_seed, "clouds");
  for (float& shift : lighting.cloud_shift) shift = random.uniform();
  lighting.clouds = field_of(cloud_noise());
  std::ranges::transform(scene.skylines, lighting.skylines, field_of);
  lighting.sky_shadows = options.shadows;
  return lighting;
}

/// Fills one view, a block at a time.
class ViewPainter {
 public:
  ViewPainter(const PosedScene& posed, const Lens& lens, const Light& light,
              const ViewOptions& options, const MovingView* moving, CameraView& view)
      : tracer_(posed, lens, view.world_from_camera, kernels_for(options.instructions)),
        lens_(lens),
        options_(options),
        kernels_(tracer_.kernels),
        lighting_(kernel_lighting(light, tracer_.scene, options)),
        sun_shadows_(options.shadows && !light.sun.isZero()),
        offsets_(pixel_samples(options.samples)),
        to_sun_(cone_samples(light.sun_direction.cast<double>(), radians(0.27), options.samples)),
        moving_(moving),
        view_(view) {
    eye_ = eye_in(tracer_.scene, view.world_from_camera);
    tracer_.tables.night = light.lamps;
    eye_.footprint = std::max(0.5, 1 / std::sqrt(options.samples));
    if (moving != nullptr) plan_moving_samples();
  }

  void paint_block(int left, int top) const {
    Scratch scratch{};
    Random noise(options_.noise_seed, "sensor noise", view_.color.width * top + left);
    const int right = std::min(left + render_block_side, view_.color.width);
    const int bottom = std::min(top + render_block_side, view_.color.height);
    std::ranges::fill(scratch.packet.active, -1);
    for (int y = top; y < bottom; y += kernel::packet_side) {
      for (int x = left; x < right; x += kernel::packet_side) paint_packet(x, y, scratch, noise);
    }
  }

 private:
  struct Scratch {
    kernel::LensPatch patch;
    kernel::Packet packet;
    kernel::Packet reflections;
    kernel::Probes to_sun;
  };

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

  /// Aims a packet for a sample's times, and returns the scene as it is then.
  const SceneTracer& aim_moving(int top, int sample, Scratch& scratch) const {
    constexpr int side = kernel::packet_side;
    const Eigen::Vector2f& offset = offsets_[sample];
    kernel::Packet& own = scratch.reflections;
    for (int row = 0; row < side; ++row) {
      kernels_.aim(moving_eyes_[(top + row) * options_.samples + sample], scratch.patch, offset.x(),
                   offset.y(), row == 0 ? scratch.packet : own);
      if (row == 0) continue;
      for (const auto values : {&RTCRay16::org_x, &RTCRay16::org_y, &RTCRay16::org_z,
                                &RTCRay16::dir_x, &RTCRay16::dir_y, &RTCRay16::dir_z}) {
        std::copy_n(own.rays.ray.*values + row * side, side,
                    scratch.packet.rays.ray.*values + row * side);
      }
    }
    return moving_tracers_[moving_->nearest(
        (delay_of(top + 1, sample) + delay_of(top + 2, sample)) / 2)];
  }

  /// Of a packet that has been traced.
  void shade_sample(const SceneTracer& tracer, int sample, Scratch& scratch) const {
    const auto probe_sun = [&](const kernel::Packet& packet) -> const kernel::Probes* {
      if (!sun_shadows_ || !kernels_.aim_probes(packet, to_sun_[sample], scratch.to_sun))
        return nullptr;
      tracer.trace(scratch.to_sun);
      return &scratch.to_sun;
    };
    const bool mirrors =
        options_.reflections && kernels_.aim_reflections(scratch.packet, scratch.reflections);
    if (mirrors) {
      tracer.trace(scratch.reflections, true);
      kernels_.shade(tracer.tables, lighting_, probe_sun(scratch.reflections), nullptr,
                     scratch.reflections);
    }
    kernels_.shade(tracer.tables, lighting_, probe_sun(scratch.packet),
                   mirrors ? &scratch.reflections : nullptr, scratch.packet);
  }

  void paint_packet(int left, int top, Scratch& scratch, Random& noise) const {
    kernel::Packet& packet = scratch.packet;
    lens_.fill(left, top, scratch.patch);
    const auto cast = [&](const Eigen::Vector2f& offset, bool textured) {
      kernels_.aim(eye_, scratch.patch, offset.x(), offset.y(), packet);
      tracer_.trace(packet, textured);
    };
    const bool center_is_sample = options_.samples % 2 == 1 && moving_ == nullptr;
    cast({0, 0}, center_is_sample);
    write_labels(left, top, packet);

    kernel::Exposure exposure{};
    for (int sample = 0; sample < options_.samples; ++sample) {
      if (moving_ != nullptr) {
        const SceneTracer& then = aim_moving(top, sample, scratch);
        then.trace(packet, true);
        shade_sample(then, sample, scratch);
      } else {
        if (sample > 0 || !center_is_sample) cast(offsets_[sample], true);
        shade_sample(tracer_, sample, scratch);
      }
      kernels_.expose(packet, options_.gain, 1.0F / options_.samples, exposure);
    }
    if (options_.noise > 0) add_noise(exposure, noise);
    write_colors(left, top, exposure);
  }

  /// Shot noise, whose variance grows with the light, over a floor of read noise.
  void add_noise(kernel::Exposure& exposure, Random& random) const {
    constexpr double mid_grey = 0.216;
    constexpr double light_per_step = 0.00367;  // The slope of the sRGB curve at 128.
    constexpr double read_share = 0.02;
    for (int channel = 0; channel < 3; ++channel) {
      for (int lane = 0; lane < kernel::packet_size; ++lane) {
        // The sum of four uniform draws is near enough to normal, and needs no logarithm.
        const std::uint64_t bits = random.next();
        const double sum =
            (bits & 0xffff) + (bits >> 16 & 0xffff) + (bits >> 32 & 0xffff) + (bits >> 48);
        const double normal = (sum / 0xffff - 2) * std::numbers::sqrt3;
        const double value = exposure.sum[channel][lane];
        const double spread = options_.noise * light_per_step *
                              std::sqrt(read_share + (1 - read_share) * value / mid_grey);
        exposure.tone[channel][lane] =
            std::lrint(std::clamp(value + normal * spread, 0.0, 1.0) * kernel::tone_steps);
      }
    }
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

  SceneTracer tracer_;
  const Lens& lens_;
  const ViewOptions& options_;
  const kernel::Kernels& kernels_;
  kernel::Lighting lighting_;
  kernel::Eye eye_{};
  bool sun_shadows_;
  std::vector<Eigen::Vector2f> offsets_;
  std::vector<kernel::Directions> to_sun_;
  const MovingView* moving_;
  std::vector<SceneTracer> moving_tracers_;
  std::vector<kernel::Eye> moving_eyes_;  ///< For each row, and in it for each sample.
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
  const ViewPainter painter(posed, lens, light, options, moving, view);
  const int columns = (width + render_block_side - 1) / render_block_side;
  const int rows = (height + render_block_side - 1) / render_block_side;
  tbb::parallel_for(0, columns * rows, [&](int block) {
    painter.paint_block(block % columns * render_block_side, block / columns * render_block_side);
  });
  return view;
}

}  // namespace spokecity
