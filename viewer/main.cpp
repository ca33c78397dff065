#include <utility>

#include "app/cli/terminal.h"
#include "app/tasks/viewer_program.h"
#include "formats/gdal/gdal_process.h"
#include "viewer/edit/screenshot.h"
#include "viewer/window/run_editor.h"

namespace spokecity {
namespace {

class ViewerProgram : public Command {
 public:
  void declare(Flags& flags) override { flags_.declare(flags); }

  void check() override { settings_ = view_settings_from(flags_); }

  int run() override {
    Warnings warnings;
    ViewRequest request = read_view_request(settings_, warnings);
    print_warnings(std::exchange(warnings, {}));
    if (settings_.screenshot.empty()) {
      if (has_display()) return run_editor(std::move(request));
      throw InputError(
          "there is no display for a window; use --screenshot out.png, which needs none");
    }
    take_screenshot(request, warnings);
    print_warnings(warnings);
    return exit_done;
  }

 private:
  ViewFlags flags_;
  ViewSettings settings_;
};

}  // namespace
}  // namespace spokecity

/// The arguments are those of `spokecity view`.
int main(int argc, char** argv) {
  spokecity::take_over_gdal();
  spokecity::register_command("view", std::string(spokecity::view_summary),
                              std::make_unique<spokecity::ViewerProgram>());
  std::vector<const char*> arguments(argv, argv + argc);
  arguments.insert(arguments.begin() + 1, "view");
  return spokecity::run_command_line(argc + 1, arguments.data());
}
