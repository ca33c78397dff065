#include "app/cli/command.h"
#include "app/demo.h"
#include "app/viewer_program.h"
#include "pipeline/view/view_settings.h"

namespace spokecity {
namespace {

class DemoCommand : public Command {
  std::filesystem::path folder_ = "demo";
  std::uint64_t seed_ = 7;
  bool no_view_ = false;

  OptionTable options() override {
    return {{"output", folder_, file_form(FileUse::written, "DIR"),
             "A new folder, or an earlier demo's"},
            {"seed", seed_, unsigned_form(), "Of the city"},
            {"no_view", no_view_, switch_form(),
             "Do not open the viewer, even where there is a display"}};
  }

  void check() override { check_demo_folder(folder_); }

  int run() override {
    print(make_demo(folder_, seed_));
    if (no_view_ || !has_display() || !viewer_program()) return exit_done;
    std::fflush(stdout);
    std::filesystem::current_path(folder_);
    become_viewer(demo_view_settings());
  }
};

const bool demo_registered = register_command<DemoCommand>(
    {"demo",
     "Make a city, a height map, a path, targets and pictures, then open the viewer",
     {"spokecity demo --seed 3 -o first-look"}});

}  // namespace
}  // namespace spokecity
