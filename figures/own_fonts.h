#pragma once

#include <filesystem>

namespace spokecity {

/// The whole process's Fontconfig then knows only this folder's fonts.
void use_own_fonts(const std::filesystem::path& folder);

}  // namespace spokecity
