#include "app/cli/city_command.h"
#include "pipeline/render/render_dataset.h"

namespace spokecity {
namespace {

class RenderCommand : public CityCommand {
  std::filesystem::path folder_;
  RenderOptions options_;
  bool resume_ = false;
  bool overwrite_ = false;

  OptionTable own_options() override {
    return joined(
        {{output_option(folder_, "DIR", "A new or empty folder for the dataset")},
         options_of(options_),
         {{"resume", resume_, switch_form(), "Finish the dataset in the folder"},
          Option("overwrite", overwrite_, switch_form(), "Replace the dataset in the folder")
              .excludes("resume")}});
  }

  void check_own() override { require_valid(options_); }

  int run() override {
    DatasetPlace place{.folder = folder_,
                       .source = respelled(settings_of(options_of(ground)), typed),
                       .typed = typed};
    place.source.emplace(place.source.begin(), "city", city_file.string());
    if (resume_) place.existing = ExistingDataset::resume;
    if (overwrite_) place.existing = ExistingDataset::overwrite;
    const RenderSummary summary =
        render_dataset(load_city(), place, options_, warnings, progress("rendering"));

    const std::size_t rendered = summary.frames - summary.frames_kept;
    print(Report()
              .text("folder", folder_.string())
              .count("frames", summary.frames)
              .count("frames_rendered", rendered)
              .count("width", summary.width)
              .count("height", summary.height)
              .count("triangles", summary.triangles)
              .count("targets", summary.targets)
              .number("setup_time", summary.setup_seconds, "s")
              .number("render_time", summary.render_seconds, "s")
              .number("frames_per_second", rendered / summary.render_seconds, "", 1));
    return exit_done;
  }
};

const bool render_registered = register_command<RenderCommand>(
    {"render",
     "Write a vision dataset: colour, depth, labels and boxes",
     {"spokecity render town.cit -o walk --camera pedestrian --targets life.tgt",
      "spokecity render town.cit -o survey --camera overhead --frames all",
      "spokecity render town.cit -o chase --camera flight.csv --targets life.tgt --track 3"}});

}  // namespace
}  // namespace spokecity
