#pragma once

#include "sim/render/kernel/texture_lanes.h"

// What a surface has besides its texture: an instance's tint, a finish, and light of its own.
namespace spokecity::kernel {
namespace {

struct FinishedSurface {
  Material material;
  Floats traced_gloss;
  Triple glow;
};

/// `pixel` is a pixel's width there, in metres. `lit` is the finish that its signal shows.
inline void apply_finish(Ints finish, Ints tint, Ints lit, Floats pixel, float night,
                         FinishedSurface& surface) {
  Triple& albedo = surface.material.albedo;
  albedo = choose((finish >= paint_finish) & (finish <= leaf_finish),
                  albedo * linear_from_packed(tint), albedo);

  const Floats polish = finish == paint_finish   ? all(0.3F)
                        : finish == metal_finish ? all(0.22F)
                        : finish >= glass_finish ? all(0.5F)
                                                 : Floats{};
  surface.material.gloss = greatest(surface.material.gloss, polish);
  // From afar a curved surface's rays would scatter widely, to show little more than the sky.
  surface.traced_gloss = greatest(surface.traced_gloss, polish * saturated(1.5F - pixel * 25.0F));

  const Ints is_signal = finish > lamp_finish;
  const Floats signal = finish == lit ? all(5.0F) : Floats{};
  const Floats lamp = finish == lamp_finish ? all(9.0F * night) : Floats{};
  surface.glow = surface.glow + albedo * (is_signal ? signal : lamp);
  albedo = albedo * (is_signal ? all(0.07F) : all(1.0F));
}

/// From 0 to 1, and unlike for any two keys.
inline Floats scrambled(Ints key) {
  using Words = std::uint32_t __attribute__((vector_size(4 * lane_count)));
  auto bits = reinterpret_cast<Words>(key);
  bits = (bits ^ (bits >> 16)) * 0x7feb352dU;
  bits = (bits ^ (bits >> 15)) * 0x846ca68bU;
  return as_floats(reinterpret_cast<Ints>((bits ^ (bits >> 16)) >> 8)) * 0x1p-24F;
}

/// The light of the rooms behind a facade's glass. `room` counts its bays and floors.
inline Triple window_glow(const Material& material, const TexturePoint& room, Ints instance,
                          Ints wall, Ints floors) {
  const Ints bay = truncated(clamped(room.u, -500, 500) + 512.0F);
  const Ints floor = truncated(clamped(room.v, -500, 500) + 512.0F);
  const Ints key = truncated(scrambled(instance) * 1e6F) + truncated(scrambled(wall) * 1e6F);
  const Floats by_floor = scrambled(key + floor * 4099);
  const Floats draw = scrambled(key + floor * 1031 + (bay << 20));
  // Some floors are busy and some nearly dark. A texture of one floor is a row of shops.
  const Floats share = floors == 1 ? all(0.6F) : 0.08F + 0.55F * by_floor * by_floor;
  const Floats level = draw < share ? 0.25F + 0.9F * squared(draw / share) : Floats{};
  const Floats coolness = fraction(draw * 4096.0F) * scrambled(instance + 1);
  const Triple color = mix(Triple{all(1.0F), all(0.6F), all(0.26F)},
                           Triple{all(0.85F), all(0.92F), all(1.0F)}, coolness);
  // Blinds and ceilings, which are the paler parts of the glass, catch the light.
  const Floats inside = 0.55F + 2.0F * least(material.albedo.y, all(0.3F));
  return color * (level * inside * saturated(1.5F * material.gloss - 0.1F));
}

}  // namespace
}  // namespace spokecity::kernel
