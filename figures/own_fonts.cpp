#include "figures/own_fonts.h"

#include <algorithm>
#include <cstdlib>
#include <vector>

#include "figures/font_fallback.h"
#include "world/base/input_error.h"
#include "world/base/text_values.h"

namespace spokecity {
namespace {

std::filesystem::path& own_font_folder() {
  static std::filesystem::path folder;
  return folder;
}

/// One by one, as a whole folder would need a cache to be written. False unless there are some
/// and all of them load.
bool add_fonts_below(const std::filesystem::path& folder, FcConfig* config) {
  namespace fs = std::filesystem;
  constexpr Names<3> endings{".ttf", ".otf", ".ttc"};
  std::vector<fs::path> files;
  std::error_code error;
  fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied,
                                         error);
  for (; !error && entry != fs::end(entry); entry.increment(error)) {
    if (find_name(entry->path().extension().string(), endings)) files.push_back(entry->path());
  }
  std::ranges::sort(files);
  bool loaded = !files.empty();
  for (const fs::path& file : files) {
    const auto* name = reinterpret_cast<const FcChar8*>(file.c_str());
    loaded = FcConfigAppFontAddFile(config, name) != 0 && loaded;
  }
  return loaded;
}

}  // namespace

void use_own_fonts(const std::filesystem::path& folder) {
  const FontConfig config(FcConfigCreate(), FcConfigDestroy);
  if (!add_fonts_below(folder, config.get()) || !FcConfigSetCurrent(config.get())) {
    throw InputError("{}: the fonts cannot be loaded; install the package again", folder.string());
  }
  own_font_folder() = folder;
}

FontConfig own_and_system_fonts() {
  if (own_font_folder().empty()) return {nullptr, FcConfigDestroy};
  std::vector<std::filesystem::path> folders{own_font_folder(), "/usr/share/fonts",
                                             "/usr/local/share/fonts"};
  if (const char* home = std::getenv("HOME")) {
    for (const char* name : {".local/share/fonts", ".fonts"}) {
      folders.push_back(std::filesystem::path(home) / name);
    }
  }
  FontConfig config(FcConfigCreate(), FcConfigDestroy);
  for (const std::filesystem::path& folder : folders) add_fonts_below(folder, config.get());
  return config;
}

}  // namespace spokecity
