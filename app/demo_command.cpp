#include "app/cli/command.h"
#include "app/tasks/demo.h"
#include "app/tasks/viewer_program.h"

namespace spokecity {
namespace {

class DemoCommand : public Command {
  std::filesystem::path folder_ = "demo";
  std::uint64_t seed_ = 7;
  bool no_view_ = false;
  bool json_ = false;

  void declare(Flags& flags) override {
    flags.add("-o,--output", "DIR", folder_, "A new folder, or an earlier demo's")
        .shows_default(folder_.string());
    flags.add("--seed", "N", seed_, "Of the city");
    flags.add_switch("--no-view", no_view_,
                     "Do not open the viewer, even where there is a display");
    flags.add_json(json_);
    flags.add_example("spokecity demo --seed 3 -o first-look");
  }

  void check() override { check_demo_folder(folder_); }

  int run() override {
    make_demo(folder_, seed_).print(json_);
    if (no_view_ || !has_display() || !viewer_program()) return exit_done;
    std::fflush(stdout);
    std::filesystem::current_path(folder_);
    become_viewer(demo_view_arguments());
  }
};

const bool demo_registered = register_command(
    "demo", "Make a city, a height map, a path, targets and pictures, then open the viewer",
    std::make_unique<DemoCommand>());

}  // namespace
}  // namespace spokecity
