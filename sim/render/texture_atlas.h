#pragma once

#include <vector>

#include "sim/render/kernel/packet.h"
#include "sim/render/large_array.h"
#include "world/base/image.h"

namespace spokecity {

/// Every mip level of every texture in one array, so that one gather reads any of them. Each row
/// ends with a copy of its first texel, so that neighbours are adjacent where the texture repeats.
struct TextureAtlas {
  std::vector<kernel::TextureShape> shapes;
  std::vector<std::int32_t> level_starts;
  LargeArray<std::int32_t> texels;
};

/// The images have four channels, and sides that are powers of two. Levels are averaged in linear
/// light, so that a wall is as bright from afar as from near.
TextureAtlas build_texture_atlas(const std::vector<const Image*>& images);

}  // namespace spokecity
