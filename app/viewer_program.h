#pragma once

#include <filesystem>
#include <optional>

#include "world/city.h"

namespace spokecity {

/// `spokecity-viewer`, beside this program; nothing in a build without it.
std::optional<std::filesystem::path> viewer_program();

/// Replaces this process with the viewer, on these ViewSettings. Throws InputError if it cannot.
[[noreturn]] void become_viewer(const Settings& settings);

}  // namespace spokecity
