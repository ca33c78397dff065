#include "sim/render/view_shader.h"

#include "world/base/color.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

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

void light_packets(const ViewShader& shader, const SceneTracer& then,
                   std::span<kernel::Packet> packets,
                   const ForBatch<const kernel::Directions*>& to_sun,
                   const ForBatch<kernel::Packet*>& mirrored, ForBatch<kernel::Probes>& probes) {
  if (shader.sun_shadows) {
    for (std::size_t i = 0; i < packets.size(); ++i)
      then.kernels.aim_probes(packets[i], *to_sun[i], probes[i]);
    then.trace(std::span(probes).first(packets.size()));
  }
  for (std::size_t i = 0; i < packets.size(); ++i) {
    then.kernels.shade(then.tables, shader.lighting, shader.sun_shadows ? &probes[i] : nullptr,
                       mirrored[i], packets[i]);
  }
}

}  // namespace

ViewShader::ViewShader(const PosedScene& posed, const Lens& lens,
                       const Eigen::Isometry3d& world_from_camera, const Light& light,
                       const ViewOptions& options)
    : tracer(posed, lens, world_from_camera, kernels_for(options.instructions)),
      eye(eye_in(tracer.scene, world_from_camera)),
      lighting(kernel_lighting(light, tracer.scene, options)),
      sun_shadows(options.shadows && !light.sun.isZero()),
      options(options) {
  tracer.tables.night = light.lamps;
  eye.footprint = options.samples == 1 ? 1 : 0.5;
}

void ViewShader::aim_reflections(ShadingBatch& batch) const {
  batch.mirrored = {};
  kernel::Packet* next = batch.reflections.data();
  for (std::size_t i = 0; options.reflections && i < batch.count; ++i) {
    if (tracer.kernels.aim_reflections(batch.packets[i], *next)) batch.mirrored[i] = next++;
  }
}

void ViewShader::shade_reflections(const SceneTracer& then, kernel::TextureFilter filter,
                                   ShadingBatch& batch) const {
  ForBatch<const kernel::Directions*> to_sun{};
  std::size_t count = 0;
  for (std::size_t i = 0; i < batch.count; ++i) {
    if (batch.mirrored[i] != nullptr) to_sun[count++] = batch.to_sun[i];
  }
  if (count == 0) return;
  const std::span reflections = std::span(batch.reflections).first(count);
  then.trace(reflections, filter);
  light_packets(*this, then, reflections, to_sun, {}, batch.probes);
}

void ViewShader::shade_surfaces(const SceneTracer& then, ShadingBatch& batch) const {
  light_packets(*this, then, batch.used(), batch.to_sun, batch.mirrored, batch.probes);
}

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

const std::array<float, 256>& light_of_bytes() {
  static const auto table = [] {
    std::array<float, 256> light{};
    for (int i = 0; i < 256; ++i) light[i] = linear_from_srgb(i / 255.0);
    return light;
  }();
  return table;
}

}  // namespace spokecity
