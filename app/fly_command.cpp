#include "app/cli/terminal.h"
#include "app/tasks/city_flags.h"
#include "app/tasks/fly.h"
#include "formats/files/file_io.h"
#include "formats/flight/flight_file.h"
#include "formats/flight/path_file.h"
#include "formats/targets/target_file.h"

namespace spokecity {
namespace {

class FlyCommand : public Command {
 public:
  void declare(Flags& flags) override {
    city_.declare(flags).required();
    const Flag path =
        flags.add("path", "FILE.csv", path_, "The path to fly, unless --follow is given");
    flags.add("-o,--output", "FILE", output_, "The log to write, as a table").required();
    flags.add("--tum", "FILE", tum_, "Also write the poses as a TUM trajectory");
    declare_options(flags, flight_option_specs(), settings_);
    Flag follow = flags.add("--follow", "ID", follow_id_, "Orbit this target, counted from 1");
    Flag targets = flags.add("--targets", "FILE.tgt", targets_, "The file of the target to follow");
    follow.needs(targets).excludes(path);
    targets.needs(follow);
    flags.add("--orbit-radius", "METRES", follow_.radius, "From the target, seen from above")
        .shows_default("40; 200 for a fixed-wing")
        .needs(follow);
    flags.add("--orbit-height", "METRES", follow_.height, "Above the target")
        .shows_default("level, clear of everything")
        .needs(follow);
    flags.add("--duration", "SECONDS", follow_.duration, "How long to orbit").needs(follow);
    flags.add_json(json_);
    flags.add_example("spokecity fly town.cit path.csv --wind 4,-2 --gusts 1.5 -o flight.csv");
  }

  void check() override {
    if (!path_ && !follow_id_) {
      throw InputError(
          "there is nothing to fly; give a path after the city, or --follow with --targets");
    }
    const FlightOptions options = flight_options_from(settings_);
    city_.check();
    if (follow_id_) orbit_for(follow_, options);
    if (tum_ && is_same_place(*tum_, output_)) {
      throw InputError("--tum and --output are both {}; give two files", output_.string());
    }
  }

  int run() override {
    const FlightOptions options = flight_options_from(settings_);
    require_writable(output_);
    if (tum_) require_writable(*tum_);
    const FlightResult result = path_ ? along_path(options) : round_target(options);
    write_flight(result.log, output_, tum_);
    print_warnings(result.warnings);
    flight_report(result).text("output", output_.string()).print(json_);
    if (result.outcome == FlightOutcome::completed) return exit_done;
    fmt::print(stderr, "The aircraft {}.\n", flight_failure(result));
    return exit_no_answer;
  }

 private:
  FlightResult along_path(const FlightOptions& options) const {
    const Obstacles obstacles(city_.load());
    return fly_path(obstacles, read_path(*path_), options);
  }

  FlightResult round_target(const FlightOptions& options) {
    std::vector<Target> targets = read_targets(targets_);
    const World world = city_.load();
    const TargetMotion motion(std::move(targets), &world, options.seed);
    print_warnings(motion.warnings());
    follow_.id = *follow_id_;
    return follow_target(Obstacles(world), motion, follow_, options);
  }

  CityFlags city_;
  std::optional<std::filesystem::path> path_;
  std::filesystem::path output_;
  std::optional<std::filesystem::path> tum_;
  Settings settings_;
  std::optional<std::uint64_t> follow_id_;
  std::filesystem::path targets_;
  FollowOptions follow_;
  bool json_ = false;
};

const bool fly_registered =
    register_command("fly", "Simulate an aircraft that follows a path or orbits a target",
                     std::make_unique<FlyCommand>());

}  // namespace
}  // namespace spokecity
