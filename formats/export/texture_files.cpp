#include "formats/export/texture_files.h"

#include <fmt/format.h>
#include <tbb/parallel_for_each.h>

#include "formats/export/material_values.h"
#include "formats/pictures/image_encoding.h"

namespace spokecity {

TextureFiles write_texture_files(const Scene& scene, const StagedFolder& folder,
                                 const std::string& subfolder) {
  TextureFiles files;
  for (const auto& [texture, image] : scene.textures) {
    std::string name = fmt::format("texture_{}.jpg", files.size() + 1);
    files[texture].name = std::move(name);
  }
  tbb::parallel_for_each(files, [&](auto& entry) {
    const Image& image = scene.textures.at(entry.first);
    folder.write(std::filesystem::path(subfolder) / entry.second.name, encode_jpeg(image, 92));
    entry.second.gloss = mean_gloss(image);
  });
  return files;
}

}  // namespace spokecity
