#include "app/cli/report.h"
#include "app/tasks/city_flags.h"
#include "formats/files/file_io.h"
#include "formats/targets/target_file.h"
#include "sim/traffic/populate.h"

namespace spokecity {
namespace {

class TrafficCommand : public Command {
 public:
  void declare(Flags& flags) override {
    city_.declare(flags).required();
    flags.add("-o,--output", "FILE", output_, "The .tgt file to write").required();
    flags.add("--cars", "N", options_.cars, "How many cars");
    flags.add("--buses", "N", options_.buses, "How many buses");
    flags.add("--pedestrians", "N", options_.pedestrians, "How many pedestrians");
    flags.add("--seed", "N", options_.seed, "Chooses places, colours and speeds");
    flags.add_json(json_);
    flags.add_example(
        "spokecity traffic town.cit --cars 200 --buses 20 --pedestrians 300 -o life.tgt");
  }

  void check() override {
    const double total = static_cast<double>(options_.cars) + static_cast<double>(options_.buses) +
                         static_cast<double>(options_.pedestrians);
    require_within("the sum of --cars, --buses and --pedestrians", total, 1, most_targets);
    city_.check();
  }

  int run() override {
    require_writable(output_);
    write_targets(populate_streets(city_.load(), options_), output_);
    Report()
        .text("output", output_.string())
        .count("cars", options_.cars)
        .count("buses", options_.buses)
        .count("pedestrians", options_.pedestrians)
        .count("seed", options_.seed)
        .print(json_);
    return exit_done;
  }

 private:
  CityFlags city_;
  std::filesystem::path output_;
  TrafficOptions options_;
  bool json_ = false;
};

const bool traffic_registered =
    register_command("traffic", "Write a target file that fills a city's streets with life",
                     std::make_unique<TrafficCommand>());

}  // namespace
}  // namespace spokecity
