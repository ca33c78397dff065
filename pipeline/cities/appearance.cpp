#include "pipeline/cities/appearance.h"

#include <tbb/parallel_for_each.h>

#include "citygen/textures/paint_texture.h"
#include "formats/city/catalogue_file.h"
#include "formats/pictures/imagery.h"
#include "formats/pictures/photograph.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

Image image_of_material(const std::string& material, const World& world,
                        const TextureCatalogue& catalogue) {
  if (material == imagery_material) {
    return read_imagery(world.city.imagery, world.terrain.bounds(), world.city.origin);
  }
  const TextureEntry* entry = catalogue.find(material);
  if (entry == nullptr) {
    throw InputError("no texture is named \"{}\"; add it to the city's catalogue", material);
  }
  if (!entry->image.starts_with(painted_prefix)) return read_photograph(entry->image);
  return paint_texture(entry->image.substr(painted_prefix.size()), built_in_catalogue());
}

}  // namespace

TextureCatalogue load_catalogue(const std::filesystem::path& user_catalogue) {
  return user_catalogue.empty() ? built_in_catalogue() : read_catalogue(user_catalogue);
}

TextureImages load_textures(const std::vector<std::string>& materials, const World& world,
                            const TextureCatalogue& catalogue) {
  TextureImages images;
  for (const std::string& material : materials) {
    if (!material.empty()) images.try_emplace(material);
  }
  tbb::parallel_for_each(images, [&](TextureImages::value_type& texture) {
    texture.second = image_of_material(texture.first, world, catalogue);
  });
  return images;
}

}  // namespace spokecity
