#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace spokecity {

/// `spokecity-viewer`, beside this program; nothing in a build without it.
std::optional<std::filesystem::path> viewer_program();

/// Replaces this process with the viewer. Throws InputError if it cannot.
[[noreturn]] void become_viewer(std::vector<std::string> arguments);

/// Whether the environment names a screen for a window.
bool has_display();

}  // namespace spokecity
