#include "app/tasks/viewer_program.h"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "app/tasks/child_process.h"
#include "world/base/input_error.h"

namespace spokecity {

std::optional<std::filesystem::path> viewer_program() {
  std::error_code unknown;
  const std::filesystem::path viewer = own_program().replace_filename("spokecity-viewer");
  return is_regular_file(viewer, unknown) ? std::optional(viewer) : std::nullopt;
}

void become_viewer(std::vector<std::string> arguments) {
  const auto viewer = viewer_program();
  if (!viewer) {
    throw InputError(
        "this build has no viewer (spokecity-viewer is not beside spokecity); build with "
        "-DSPOKECITY_VIEWER=ON, or make pictures with `spokecity render` or `spokecity map`");
  }
  arguments.insert(arguments.begin(), viewer->string());
  become_program(arguments);
}

bool has_display() {
  return std::ranges::any_of(std::array{"DISPLAY", "WAYLAND_DISPLAY"}, [](const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr && *value != '\0';
  });
}

}  // namespace spokecity
