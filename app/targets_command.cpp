#include "app/cli/report.h"
#include "app/cli/terminal.h"
#include "app/tasks/city_flags.h"
#include "formats/targets/target_file.h"
#include "formats/targets/track_file.h"
#include "sim/target_motion.h"

namespace spokecity {
namespace {

class TargetsCommand : public Command {
 public:
  void declare(Flags& flags) override {
    flags.add("targets", "FILE", file_, "The .tgt file").required();
    flags
        .add("-o,--output", "FILE", output_,
             "The table to write: time,id,kind,east,north,up,heading")
        .required();
    city_.declare(flags, "--city");
    flags.add("--duration", "SECONDS", duration_, "The time of the last sample");
    flags.add("--rate", "HZ", rate_, "Samples a second");
    flags.add("--seed", "N", seed_, "Chooses random turns and routes");
    flags.add_json(json_);
    flags.add_example("spokecity targets life.tgt --city town.cit --duration 120 -o tracks.csv");
  }

  void check() override {
    require_within("--duration", duration_, 0, latest_target_time, "seconds");
    require_within("--rate", rate_, 0.001, 1000, "Hz");
    if (city_.file.empty() && !city_.ground.empty()) {
      throw InputError("--{} needs a city; give --city too", city_.ground.front().first);
    }
    city_.check();
  }

  int run() override {
    require_writable(output_);
    std::vector<Target> targets = read_targets(file_);
    const std::size_t samples = sample_count(duration_, rate_);
    const std::size_t rows = samples * targets.size();
    if (static_cast<double>(rows) > most_track_rows) {
      throw InputError(
          "{} targets at {} times make {} rows, and the limit is {:.0f}; lower --duration "
          "or --rate",
          targets.size(), samples, rows, most_track_rows);
    }
    std::optional<World> world;
    if (!city_.file.empty()) world = city_.load();
    const TargetMotion motion(std::move(targets), world ? &*world : nullptr, seed_);
    print_warnings(motion.warnings());

    TrackWriter writer(motion.targets(), output_);
    const Progress progress = progress_line("Moving targets");
    for (std::size_t sample = 0; sample < samples && rows > 0; ++sample) {
      const double time = static_cast<double>(sample) / rate_;
      writer.add(time, motion.poses_at(time));
      progress(static_cast<double>(sample + 1) / static_cast<double>(samples));
    }
    writer.commit();
    Report()
        .text("output", output_.string())
        .count("targets", motion.targets().size())
        .count("samples", samples)
        .count("rows", rows)
        .number("duration", duration_, "s")
        .number("rate", rate_, "Hz")
        .count("seed", seed_)
        .print(json_);
    return exit_done;
  }

 private:
  std::filesystem::path file_;
  std::filesystem::path output_;
  CityFlags city_;
  double duration_ = 60;
  double rate_ = 10;
  std::uint64_t seed_ = default_motion_seed;
  bool json_ = false;
};

const bool targets_registered = register_command(
    "targets", "Write the tracks of a file's moving targets", std::make_unique<TargetsCommand>());

}  // namespace
}  // namespace spokecity
