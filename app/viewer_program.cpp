#include "app/viewer_program.h"

#include "pipeline/process/child_process.h"
#include "pipeline/view/view_settings.h"

namespace spokecity {

std::optional<std::filesystem::path> viewer_program() {
  std::error_code unknown;
  const std::filesystem::path viewer = own_program().replace_filename("spokecity-viewer");
  return is_regular_file(viewer, unknown) ? std::optional(viewer) : std::nullopt;
}

void become_viewer(const Settings& settings) {
  const auto viewer = viewer_program();
  if (!viewer) {
    throw InputError(
        "this build has no viewer (spokecity-viewer is not beside spokecity); build with "
        "-DSPOKECITY_VIEWER=ON, or make pictures with `spokecity render` or `spokecity map`");
  }
  std::vector<std::string> arguments{viewer->string(), std::string(viewer_handover)};
  for (const auto& [key, text] : settings) arguments.insert(arguments.end(), {key, text});
  become_program(arguments);
}

}  // namespace spokecity
