#include "app/cli/command.h"
#include "app/viewer_program.h"
#include "pipeline/view/view_settings.h"

namespace spokecity {
namespace {

/// Hands over to a program of its own, so that no other command loads Qt or OpenSceneGraph.
class ViewCommand : public Command {
  ViewSettings settings_;

  OptionTable options() override { return options_of(settings_); }
  void check() override { require_valid(settings_); }
  int run() override { become_viewer(typed); }
};

const bool view_registered = register_command<ViewCommand>(
    {"view",
     "Look at a city and edit it, or save a picture",
     {"spokecity view town.cit --targets life.tgt --path path.csv",
      "spokecity view town.cit --flight flight.csv --camera chase",
      "spokecity view town.cit --eye 400,-600,250 --look-at 0,0,30 --screenshot aerial.png"},
     false});

}  // namespace
}  // namespace spokecity
