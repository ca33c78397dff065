#include <algorithm>

#include "app/cli/city_command.h"
#include "formats/files/file_io.h"
#include "formats/targets/target_file.h"
#include "pipeline/motion/targets.h"

namespace spokecity {
namespace {

class TrafficCommand : public CityCommand {
  std::filesystem::path output_;
  TrafficOptions options_;

  OptionTable own_options() override {
    return joined(
        {{output_option(output_, "FILE", "The .tgt file to write")}, options_of(options_)});
  }

  void check_own() override { require_valid(options_); }

  int run() override {
    require_writable(output_);
    const std::vector<Target> targets = populate_streets(load_city(), options_);
    write_targets(targets, output_);
    const auto count_of = [&](TargetKind kind) {
      return std::ranges::count(targets, kind, &Target::kind);
    };
    print(Report()
              .text("output", output_.string())
              .count("cars", options_.cars)
              .count("buses", options_.buses)
              .count("pedestrians", options_.pedestrians)
              .count("vans", count_of(TargetKind::van))
              .count("trucks", count_of(TargetKind::truck))
              .count("motorcycles", count_of(TargetKind::motorcycle))
              .count("bicycles", count_of(TargetKind::bicycle))
              .count("seed", options_.seed));
    return exit_done;
  }
};

const bool traffic_registered = register_command<TrafficCommand>(
    {"traffic",
     "Write a target file that fills a city's streets with life",
     {"spokecity traffic town.cit --cars 200 --buses 20 --pedestrians 300 -o life.tgt"}});

}  // namespace
}  // namespace spokecity
