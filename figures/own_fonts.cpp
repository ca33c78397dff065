#include "figures/own_fonts.h"

#include <fontconfig/fontconfig.h>

#include <memory>

#include "world/base/input_error.h"

namespace spokecity {

void use_own_fonts(const std::filesystem::path& folder) {
  const std::unique_ptr<FcConfig, decltype(&FcConfigDestroy)> config(FcConfigCreate(),
                                                                     FcConfigDestroy);
  bool loaded = true;
  // One by one, as a whole folder would need a cache to be written.
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const auto* name = reinterpret_cast<const FcChar8*>(entry.path().c_str());
    loaded = loaded && FcConfigAppFontAddFile(config.get(), name);
  }
  if (!loaded || !FcConfigSetCurrent(config.get())) {
    throw InputError("{}: the fonts cannot be loaded; install the package again", folder.string());
  }
}

}  // namespace spokecity
