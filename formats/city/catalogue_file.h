#pragma once

#include <filesystem>

#include "world/meshing/texture_catalogue.h"

// Texture catalogues, as docs/textures.md describes them.
namespace spokecity {

/// That of data/textures.txt, which is part of the program.
const TextureCatalogue& built_in_catalogue();

/// The built-in catalogue, joined by the file's lines.
TextureCatalogue read_catalogue(const std::filesystem::path& path);

}  // namespace spokecity
