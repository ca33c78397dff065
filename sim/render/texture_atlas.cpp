#include "sim/render/texture_atlas.h"

#include <tbb/parallel_for.h>

#include <bit>
#include <cassert>
#include <cstring>
#include <limits>

#include "sim/light.h"
#include "world/base/color.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

struct SrgbTables {
  static constexpr int steps = 8191;
  std::array<int, 256> linear{};
  std::array<std::uint8_t, steps + 1> encoded{};

  SrgbTables() {
    for (int i = 0; i < 256; ++i) linear[i] = std::lround(steps * linear_from_srgb(i / 255.0));
    for (int i = 0; i <= steps; ++i) {
      encoded[i] = std::lround(255 * srgb_from_linear(static_cast<double>(i) / steps));
    }
  }
};

std::vector<std::uint8_t> halved_mip_level(const std::uint8_t* from, std::size_t width,
                                           std::size_t height) {
  static const SrgbTables srgb;
  std::vector<std::uint8_t> halved(4 * ((width + 1) / 2) * ((height + 1) / 2));
  std::uint8_t* to = halved.data();
  const std::size_t right = width > 1 ? 4 : 0;
  const std::size_t below = height > 1 ? 4 * width : 0;
  for (std::size_t y = 0; y < height; y += 2) {
    for (std::size_t x = 0; x < width; x += 2) {
      const std::uint8_t* texel = from + 4 * (y * width + x);
      for (int channel = 0; channel < 3; ++channel, ++texel) {
        const int sum = srgb.linear[texel[0]] + srgb.linear[texel[right]] +
                        srgb.linear[texel[below]] + srgb.linear[texel[below + right]];
        *to++ = srgb.encoded[(sum + 2) / 4];
      }
      *to++ = (texel[0] + texel[right] + texel[below] + texel[below + right] + 2) / 4;
    }
  }
  return halved;
}

}  // namespace

TextureAtlas build_texture_atlas(const std::vector<const Image*>& images) {
  constexpr std::size_t most_texels = std::numeric_limits<std::int32_t>::max();
  TextureAtlas atlas;
  atlas.level_starts.resize(images.size() * kernel::most_mip_levels);
  std::size_t count = 0;
  for (std::size_t i = 0; i < images.size(); ++i) {
    const auto width = static_cast<unsigned>(images[i]->width);
    const auto height = static_cast<unsigned>(images[i]->height);
    const int top_level = std::countr_zero(std::max(width, height));
    assert(images[i]->channels == 4 && std::has_single_bit(width) && std::has_single_bit(height));
    assert(top_level < kernel::most_mip_levels);
    atlas.shapes.push_back({images[i]->width, images[i]->height, top_level, 0, 0});
    for (int level = 0; level <= top_level; ++level) {
      atlas.level_starts[i * kernel::most_mip_levels + level] = static_cast<std::int32_t>(count);
      count += std::size_t{std::max(width >> level, 1U) + 1} * std::max(height >> level, 1U);
    }
  }
  if (count > most_texels) {
    throw InputError("the textures have {} texels and the limit is {}; use smaller images", count,
                     most_texels);
  }

  atlas.texels.resize(count);
  tbb::parallel_for(std::size_t{0}, images.size(), [&](std::size_t i) {
    const kernel::TextureShape& shape = atlas.shapes[i];
    const std::uint8_t* bytes = images[i]->bytes.data();
    std::vector<std::uint8_t> smaller;
    for (int level = 0;; ++level) {
      const std::size_t width = std::max(shape.width >> level, 1);
      const std::size_t height = std::max(shape.height >> level, 1);
      std::int32_t* row = &atlas.texels[atlas.level_starts[i * kernel::most_mip_levels + level]];
      for (std::size_t y = 0; y < height; ++y, row += width + 1) {
        std::memcpy(row, bytes + 4 * width * y, 4 * width);
        row[width] = row[0];
      }
      if (level == shape.top_level) break;
      smaller = halved_mip_level(bytes, width, height);
      bytes = smaller.data();
    }
  });
  return atlas;
}

}  // namespace spokecity
