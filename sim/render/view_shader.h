#pragma once

#include "sim/render/render_view.h"
#include "sim/render/tracing.h"

namespace spokecity {

/// The tangent of the sun's radius.
inline constexpr double sun_spread = radians(0.27);

/// What one thread needs for a batch's colours.
struct ShadingBatch {
  std::size_t count = 0;
  ForBatch<kernel::Packet> packets;
  ForBatch<kernel::Packet> reflections;
  /// Each packet's reflections, or null. They are gathered at the front of `reflections`.
  ForBatch<kernel::Packet*> mirrored{};
  ForBatch<kernel::Probes> probes;
  ForBatch<const kernel::Directions*> to_sun{};

  std::span<kernel::Packet> used() { return std::span(packets).first(count); }
};

/// The light of one view.
struct ViewShader {
  SceneTracer tracer;
  kernel::Eye eye;
  kernel::Lighting lighting;
  bool sun_shadows;
  const ViewOptions& options;

  ViewShader(const PosedScene& posed, const Lens& lens, const Eigen::Isometry3d& world_from_camera,
             const Light& light, const ViewOptions& options);

  /// Gives its radiance to a batch that `then` has traced: the three steps below.
  void shade(const SceneTracer& then, kernel::TextureFilter filter, ShadingBatch& batch) const {
    aim_reflections(batch);
    shade_reflections(then, filter, batch);
    shade_surfaces(then, batch);
  }

  void aim_reflections(ShadingBatch& batch) const;
  void shade_reflections(const SceneTracer& then, kernel::TextureFilter filter,
                         ShadingBatch& batch) const;
  void shade_surfaces(const SceneTracer& then, ShadingBatch& batch) const;
};

/// The byte for each value of `kernel::Exposure::tone`.
const std::array<std::uint8_t, kernel::tone_steps + 1>& srgb_of_tones();

/// The tone-mapped light for each byte.
const std::array<float, 256>& light_of_bytes();

}  // namespace spokecity
