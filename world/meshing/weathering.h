#pragma once

#include "world/meshing/ground_patches.h"

// A city of full detail shows a worn or a seasonal texture in place of a clean one, where the
// catalogue has one named after it. A texture that the user has replaced stays.
namespace spokecity {

/// The texture `name`, or the one whose name adds a hyphen and `state` to it.
const TextureEntry& weathered_texture(const TextureCatalogue& catalogue, std::string_view name,
                                      std::string_view state = "worn");

/// Broad changes of tone that hide the repeat of paving's texture.
Color paving_tint(const Vec2& point);

void weather_patches(std::vector<GroundPatch>& patches, const TextureCatalogue& catalogue,
                     Season season);

/// The building's body names its roof's texture.
void weather_roofs(Building& building, const TextureCatalogue& catalogue);

}  // namespace spokecity
