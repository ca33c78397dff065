#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "world/base/text_values.h"

namespace spokecity {

enum class TextureRole {
  facade,  ///< Upper floors. Only these are chosen by a building's height.
  street,  ///< The ground floor, with doors or shop fronts, of the facade named without "-street".
  roof,
  ground,
  other
};
inline constexpr Names<5> texture_role_names{"facade", "street", "roof", "ground", "other"};

/// An image that starts with this is one that we paint, and the rest is its name.
inline constexpr std::string_view painted_prefix = "paint:";

/// A picture that repeats across a surface. Its image has four channels: sRGB colour, then gloss
/// (0 for a matt wall, 255 for glass or water that mirrors the sky). Nothing is transparent.
struct TextureEntry {
  std::string name;
  std::string image;  ///< A painted one, or a path that opens as it is.
  TextureRole role = TextureRole::facade;
  double min_height = 0;  ///< Of the buildings that a facade suits, in metres.
  double max_height = 0;
  double width = 1;  ///< What the whole image covers, in metres.
  double height = 1;
  int bays = 1;  ///< Window bays across the image and floors down it. Walls show whole ones.
  int floors = 1;
};

struct TextureCatalogue {
  std::vector<TextureEntry> entries;

  /// Null if there is none of that name.
  const TextureEntry* find(std::string_view name) const {
    for (const TextureEntry& entry : entries) {
      if (entry.name == name) return &entry;
    }
    return nullptr;
  }
};

/// Throws InputError, with the nearest name, if the catalogue lacks it.
const TextureEntry& texture_named(const TextureCatalogue& catalogue, std::string_view name);

/// The material of bare ground under a city's orthophoto. Its image spans `Terrain::bounds`, north
/// at the top, and it is in no catalogue.
inline constexpr std::string_view imagery_material = "imagery";

}  // namespace spokecity
