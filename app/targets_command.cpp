#include "app/cli/command.h"
#include "formats/files/file_io.h"
#include "formats/targets/target_file.h"
#include "pipeline/cities/ground.h"
#include "pipeline/motion/targets.h"

namespace spokecity {
namespace {

class TargetsCommand : public Command {
  std::filesystem::path file_;
  std::filesystem::path output_;
  std::filesystem::path city_;
  GroundOptions ground_;
  TrackOptions options_;

  OptionTable options() override {
    return joined(
        {{Option("targets", file_, file_form(FileUse::read), "The .tgt file").argument().required(),
          output_option(output_, "FILE", "The table to write: time,id,kind,east,north,up,heading"),
          {"city", city_, city_file_form(FileUse::read), "The city"}},
         options_of(options_),
         all_only_if(
             options_of(ground_), [this] { return !city_.empty(); },
             "needs a city; give @city too")});
  }

  void check() override { require_valid(ground_); }

  int run() override {
    require_writable(output_);
    const std::vector<Target> targets = read_targets(file_);
    std::optional<World> world;
    if (!city_.empty()) world = load_world(city_, ground_, warnings);
    const std::size_t samples = write_tracks(targets, world ? &*world : nullptr, output_, options_,
                                             warnings, progress("Moving targets"));
    print(Report()
              .text("output", output_.string())
              .count("targets", targets.size())
              .count("samples", samples)
              .count("rows", samples * targets.size())
              .number("duration", options_.duration, "s")
              .number("rate", options_.rate, "Hz")
              .count("seed", options_.seed));
    return exit_done;
  }
};

const bool targets_registered = register_command<TargetsCommand>(
    {"targets",
     "Write the tracks of a file's moving targets",
     {"spokecity targets life.tgt --city town.cit --duration 120 -o tracks.csv"}});

}  // namespace
}  // namespace spokecity
