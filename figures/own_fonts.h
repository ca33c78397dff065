#pragma once

#include <filesystem>

namespace spokecity {

/// The whole process's Fontconfig then knows only this folder's fonts, and reads none of the
/// system's configuration. Call it before any text is set. The system's fonts are still searched
/// for letters that these lack.
void use_own_fonts(const std::filesystem::path& folder);

}  // namespace spokecity
