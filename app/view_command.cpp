#include "app/tasks/view_options.h"
#include "app/tasks/viewer_program.h"

namespace spokecity {
namespace {

/// Hands over to a program of its own, so that no other command loads Qt or OpenSceneGraph.
class ViewCommand : public Command {
 public:
  void declare(Flags& flags) override { flags_.declare(flags); }

  void check() override { view_settings_from(flags_); }

  int run() override { become_viewer(flags_.arguments()); }

 private:
  ViewFlags flags_;
};

const bool view_registered =
    register_command("view", std::string(view_summary), std::make_unique<ViewCommand>());

}  // namespace
}  // namespace spokecity
