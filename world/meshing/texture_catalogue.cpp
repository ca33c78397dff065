#include "world/meshing/texture_catalogue.h"

#include "world/base/input_error.h"

namespace spokecity {

const TextureEntry& texture_named(const TextureCatalogue& catalogue, std::string_view name) {
  if (const TextureEntry* entry = catalogue.find(name)) return *entry;
  std::vector<std::string_view> names;
  names.reserve(catalogue.entries.size());
  for (const TextureEntry& entry : catalogue.entries) names.emplace_back(entry.name);
  throw InputError(R"(the texture "{}" is not in the catalogue; did you mean "{}"?)", name,
                   nearest_name(name, names));
}

}  // namespace spokecity
