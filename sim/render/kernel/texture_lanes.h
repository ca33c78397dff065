#pragma once

#include "sim/render/kernel/lanes.h"

// Anisotropic, trilinear texture filtering.
namespace spokecity::kernel {
namespace {

/// A cubic within half a step of the sRGB curve at mid-grey.
inline Floats linear_from_byte(Ints byte) {
  const Floats x = as_floats(byte) * (1.0F / 255);
  return x * (x * (x * 0.3053F + 0.6822F) + 0.0125F);
}

inline Triple linear_from_packed(Ints color) {
  return {linear_from_byte(color & 255), linear_from_byte((color >> 8) & 255),
          linear_from_byte((color >> 16) & 255)};
}

/// Four channels, each in 16 bits so that a weight of up to 256 can multiply it.
struct WideTexels {
  Shorts red_blue;
  Shorts green_gloss;
};

inline WideTexels widened(Ints texels) {
  const auto halves = reinterpret_cast<Shorts>(texels);
  return {halves & 255, halves >> 8};
}

/// `weight` is b's share, of 256.
inline WideTexels blend(const WideTexels& a, const WideTexels& b, Ints weight) {
  const auto of_b = reinterpret_cast<Shorts>(weight | (weight << 16));
  const Shorts of_a = 256 - of_b;
  return {(a.red_blue * of_a + b.red_blue * of_b + 128) >> 8,
          (a.green_gloss * of_a + b.green_gloss * of_b + 128) >> 8};
}

struct TextureLanes {
  Ints index;
  Ints width;
  Ints height;
  Ints top_level;
};

struct MipLevel {
  Ints start;
  Ints width;
  Ints height;
};

inline MipLevel mip_level(const SceneTables& scene, const TextureLanes& texture, Ints level) {
  return {gather(scene.level_starts, texture.index * most_mip_levels + level),
          greatest(texture.width >> level, all(1)), greatest(texture.height >> level, all(1))};
}

/// `u` and `v` are from 0 to 1.
inline WideTexels bilinear(const SceneTables& scene, const MipLevel& level, Floats u, Floats v) {
  const Ints x = truncated(u * as_floats(level.width << 8)) - 128;
  const Ints y = truncated(v * as_floats(level.height << 8)) - 128;
  const Ints left = (x >> 8) & (level.width - 1);
  const auto along_row = [&](Ints row) {
    const Ints start = level.start + (row & (level.height - 1)) * (level.width + 1);
    const Neighbours<Ints> texels = gather_neighbours<Ints>(scene.texels, start + left);
    return blend(widened(texels.first), widened(texels.second), x & 255);
  };
  return blend(along_row(y >> 8), along_row((y >> 8) + 1), y & 255);
}

struct TexturePoint {
  Floats u;
  Floats v;
};

struct Material {
  Triple albedo;
  Floats gloss;
};

/// The mean of the texture over the parallelogram with sides `across` and `down` round `center`.
/// The mip level suits its short side, and taps are spread along its long one.
inline Material filter_texture(const SceneTables& scene, const TextureLanes& texture,
                               const TexturePoint& center, const TexturePoint& across,
                               const TexturePoint& down, TextureFilter filter) {
  const Floats width = as_floats(texture.width);
  const Floats height = as_floats(texture.height);
  const Floats across_squared = squared(across.u * width) + squared(across.v * height);
  const Floats down_squared = squared(down.u * width) + squared(down.v * height);
  const Ints wide = across_squared > down_squared;
  const Floats length = clamped(square_root(wide ? across_squared : down_squared), 1, 1e6F);
  const Floats area = magnitude(across.u * down.v - across.v * down.u) * width * height;
  const Floats breadth = least(
      greatest(area / length, greatest(length * (1.0F / filter.most_taps), all(1.0F))), length);

  // A float's bits, less those of 1, are close to its logarithm: here in 256ths of a level.
  const Ints exact_level = (reinterpret_cast<Ints>(breadth) - 0x3f800000) >> 15;
  const Ints level = least(exact_level, texture.top_level << 8);
  const MipLevel fine = mip_level(scene, texture, level >> 8);
  const MipLevel coarse = mip_level(scene, texture, least((level >> 8) + 1, texture.top_level));

  // As graphics cards do, two levels are blended only over the middle of the range between them.
  const Ints coarse_share = least(greatest(2 * (level & 255) - 128, all(0)), all(256));
  const bool any_fine = any(coarse_share != 256);
  const bool any_coarse = any(coarse_share != 0);

  Ints taps =
      level < exact_level || texture.top_level == 0 ? all(1) : truncated(length / breadth + 0.5F);
  // A texture that is much enlarged hardly changes within a pixel.
  const Ints doubled = filter.doubled ? greatest(across_squared, down_squared) > 0.05F : Ints{};
  taps = doubled ? taps * 4 : taps;
  const Floats tap_count = as_floats(taps);
  const Floats stride = doubled ? 2.0F / tap_count
                                : (1.0F - breadth / length) / greatest(tap_count - 1.0F, all(1.0F));
  const Floats sway = doubled ? all(1.0F) : Floats{};
  const TexturePoint side{(wide ? down.u : across.u) * sway, (wide ? down.v : across.v) * sway};
  const TexturePoint step{(wide ? across.u : down.u) * stride, (wide ? across.v : down.v) * stride};

  Material sum{};
  for (int tap = 0; any(taps > tap); ++tap) {
    const Floats place = static_cast<float>(tap) - 0.5F * (tap_count - 1.0F);
    constexpr float rows[4] = {-0.25F, 0.75F, -0.75F, 0.25F};
    const float row = rows[tap % 4];
    const Floats u = fraction(center.u + step.u * place + side.u * row);
    const Floats v = fraction(center.v + step.v * place + side.v * row);
    WideTexels texels = bilinear(scene, any_fine ? fine : coarse, u, v);
    if (any_fine && any_coarse) texels = blend(texels, bilinear(scene, coarse, u, v), coarse_share);
    const Ints red_blue = reinterpret_cast<Ints>(texels.red_blue) & (taps > tap);
    const Ints green_gloss = reinterpret_cast<Ints>(texels.green_gloss) & (taps > tap);
    sum.albedo =
        sum.albedo + Triple{linear_from_byte(red_blue & 255), linear_from_byte(green_gloss & 255),
                            linear_from_byte(red_blue >> 16)};
    sum.gloss += as_floats(green_gloss >> 16);
  }
  const Floats share = 1.0F / tap_count;
  return {sum.albedo * share, sum.gloss * share * (1.0F / 255)};
}

}  // namespace
}  // namespace spokecity::kernel
