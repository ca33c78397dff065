#pragma once

#include "formats/export/scene.h"
#include "formats/files/staged_folder.h"

namespace spokecity {

struct TextureFile {
  std::string name;  ///< Of our own, whatever the texture is called.
  double gloss = 0;  ///< The mean.
};

/// By material.
using TextureFiles = std::map<std::string, TextureFile>;

/// Writes the scene's textures as JPEG files into a subfolder, which may be empty.
TextureFiles write_texture_files(const Scene& scene, const StagedFolder& folder,
                                 const std::string& subfolder);

}  // namespace spokecity
