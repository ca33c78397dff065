#pragma once

#include "world/city.h"
#include "world/meshing/texture_catalogue.h"

namespace spokecity {

/// Where the building's body names no texture or no roof texture, chooses one that suits its
/// height, use and roof, and with a chosen facade a colour. The choice depends only on the seed and
/// the building.
void choose_textures(Building& building, const TextureCatalogue& catalogue, std::uint64_t seed);

}  // namespace spokecity
