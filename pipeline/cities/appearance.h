#pragma once

#include <map>

#include "world/base/image.h"
#include "world/city.h"
#include "world/meshing/texture_catalogue.h"

namespace spokecity {

/// The built-in catalogue, joined by the user's where `user_catalogue` (a city's `textures`) is not
/// empty. No image is loaded.
TextureCatalogue load_catalogue(const std::filesystem::path& user_catalogue = {});

/// Four-channel images by material, each side a power of two.
using TextureImages = std::map<std::string, Image, std::less<>>;

/// Paints or reads just these materials of the world's meshes, on all cores. The empty name is
/// skipped.
TextureImages load_textures(const std::vector<std::string>& materials, const World& world,
                            const TextureCatalogue& catalogue);

}  // namespace spokecity
