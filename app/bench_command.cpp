#include "app/cli/terminal.h"
#include "app/tasks/benchmark/benchmark_task.h"
#include "app/tasks/city_flags.h"

namespace spokecity {
namespace {

class BenchCommand : public Command {
 public:
  void declare(Flags& flags) override {
    flags
        .add("-o,--output", "DIR", output_, "For queries.csv, runs.csv, benchmark.log, report.html")
        .required();
    declare_options(flags, bench_options(), given_);
    city_.declare(flags).required();
    flags.add_json(json_);
    flags.add_example(
        "spokecity bench town.cit --queries 50 --planners RRTConnect,BITstar --runs 10 -o results");
  }

  void check() override {
    benchmark_options_from({bench_options(), given_});
    city_.check();
  }

  int run() override {
    const World world = city_.load();
    const OptionValues values(bench_options(), given_);
    const BenchmarkOptions options = benchmark_options_from(values);
    Warnings warnings;
    const NoFlyZones zones = benchmark_zones(values, options, world.city, warnings);
    print_warnings(warnings);
    const Benchmark benchmark =
        benchmark_into(output_, world, options, zones, progress_line("bench"));
    benchmark_report(benchmark).text("report", (output_ / "report.html").string()).print(json_);
    return exit_done;
  }

 private:
  CityFlags city_;
  std::filesystem::path output_;
  Settings given_;
  bool json_ = false;
};

const bool bench_registered =
    register_command("bench", "Compare planners on seeded queries, and write a report",
                     std::make_unique<BenchCommand>());

}  // namespace
}  // namespace spokecity
