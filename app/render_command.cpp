#include <map>
#include <utility>

#include "app/cli/report.h"
#include "app/cli/terminal.h"
#include "app/tasks/city_flags.h"
#include "app/tasks/render/option_table.h"
#include "app/tasks/render/render_dataset.h"
#include "app/tasks/render/render_plan.h"

namespace spokecity {
namespace {

class RenderCommand : public Command {
  CityFlags city_;
  std::filesystem::path folder_;
  Settings given_;
  std::map<std::string, bool> switches_;
  bool resume_ = false;
  bool overwrite_ = false;
  bool json_ = false;

  void declare(Flags& flags) override {
    flags.add("-o,--output", "DIR", folder_, "A new or empty folder for the dataset").required();
    for (const OptionSpec& spec : render_options()) {
      if (spec.form.empty()) {
        flags.add_switch("--" + spec.name, switches_[spec.name], spec.help);
      } else {
        declare_options(flags, {spec}, given_);
      }
    }
    const Flag resume = flags.add_switch("--resume", resume_, "Finish the dataset in the folder");
    flags.add_switch("--overwrite", overwrite_, "Replace the dataset in the folder")
        .excludes(resume);
    city_.declare(flags).required();
    flags.add_json(json_);
    flags.add_example("spokecity render town.cit -o walk --camera pedestrian --targets life.tgt");
    flags.add_example("spokecity render town.cit -o survey --camera overhead --frames all");
    flags.add_example(
        "spokecity render town.cit -o chase --camera flight.csv --targets life.tgt --track 3");
  }

  Settings settings() const {
    Settings all = given_;
    for (const auto& [name, on] : switches_) {
      if (on) all.emplace_back(name, "on");
    }
    return all;
  }

  void check() override {
    check_render_settings(settings());
    city_.check();
  }

  int run() override {
    ExistingDataset existing = ExistingDataset::refuse;
    if (resume_) existing = ExistingDataset::resume;
    if (overwrite_) existing = ExistingDataset::overwrite;

    // A long run shows its warnings as it starts, and its clock starts after the set-up.
    Warnings warnings;
    Progress line;
    const auto progress = [&](double fraction) {
      print_warnings(std::exchange(warnings, {}));
      if (!line) line = progress_line("rendering");
      line(fraction);
    };
    Settings source = city_.ground;
    source.emplace(source.begin(), "city", city_.file.string());
    const RenderSummary summary =
        render_dataset(city_.load(), settings(), folder_, existing, warnings, progress, source);

    const std::size_t rendered = summary.frames - summary.frames_kept;
    Report()
        .text("folder", folder_.string())
        .count("frames", summary.frames)
        .count("frames_rendered", rendered)
        .count("width", summary.width)
        .count("height", summary.height)
        .count("triangles", summary.triangles)
        .count("targets", summary.targets)
        .number("setup_time", summary.setup_seconds, "s")
        .number("render_time", summary.render_seconds, "s")
        .number("frames_per_second", rendered / summary.render_seconds, "", 1)
        .print(json_);
    return exit_done;
  }
};

const bool render_registered =
    register_command("render", "Write a vision dataset: colour, depth, labels and boxes",
                     std::make_unique<RenderCommand>());

}  // namespace
}  // namespace spokecity
