#include "app/cli/city_command.h"
#include "formats/files/file_io.h"
#include "formats/flight/flight_file.h"
#include "formats/flight/path_file.h"
#include "formats/targets/target_file.h"
#include "pipeline/motion/fly.h"
#include "pipeline/motion/targets.h"
#include "pipeline/process/program_guards.h"
#include "pipeline/reports/path_reports.h"

namespace spokecity {
namespace {

class FlyCommand : public CityCommand {
  std::filesystem::path path_;
  std::filesystem::path output_;
  std::optional<std::filesystem::path> tum_;
  std::filesystem::path targets_;
  FlightOptions options_;
  FollowOptions follow_;

  OptionTable own_options() override {
    OptionTable table = joined(
        {{Option("path", path_, file_form(FileUse::read, "FILE.csv"),
                 "The path to fly, unless --follow is given")
              .argument(),
          output_option(output_, "FILE", "The log to write, as a table"),
          {"tum", tum_, file_form(FileUse::written), "Also write the poses as a TUM trajectory"}},
         options_of(options_),
         options_of(follow_),
         {Option("targets", targets_, file_form(FileUse::read, "FILE.tgt"),
                 "The file of the target to follow")
              .needs("follow")}});
    option_named(table, "follow").needs("targets").excludes("path");
    return table;
  }

  void check_own() override {
    if (path_.empty() && !follow_.id) {
      throw InputError(
          "there is nothing to fly; give a path after the city, or --follow with --targets");
    }
    require_valid(options_);
    if (follow_.id) orbit_for(follow_, options_);
    if (tum_ && is_same_place(*tum_, output_)) {
      throw InputError("--tum and --output are both {}; give two files", output_.string());
    }
  }

  int run() override {
    require_writable(output_);
    if (tum_) require_writable(*tum_);
    const FlightResult result = follow_.id ? round_target() : along_path();
    write_flight(result.log, output_, tum_);
    print(flight_report(result).text("output", output_.string()));
    if (result.outcome == FlightOutcome::completed) return exit_done;
    print_to_stderr(fmt::format("The aircraft {}.\n", flight_failure(result)));
    return exit_no_answer;
  }

  FlightResult along_path() {
    const Obstacles obstacles(load_city());
    return fly_path(obstacles, read_path(path_), options_, warnings);
  }

  FlightResult round_target() {
    std::vector<Target> targets = read_targets(targets_);
    const World world = load_city();
    const auto motion = start_targets(std::move(targets), &world, options_.seed, warnings);
    return follow_target(Obstacles(world), *motion, follow_, options_, warnings);
  }
};

const bool fly_registered = register_command<FlyCommand>(
    {"fly",
     "Simulate an aircraft that follows a path or orbits a target",
     {"spokecity fly town.cit path.csv --wind 4,-2 --gusts 1.5 -o flight.csv"}});

}  // namespace
}  // namespace spokecity
