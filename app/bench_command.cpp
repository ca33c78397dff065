#include "app/cli/city_command.h"
#include "app/cli/terminal.h"
#include "pipeline/benchmark/bench.h"
#include "pipeline/reports/benchmark_report.h"

namespace spokecity {
namespace {

class BenchCommand : public CityCommand {
  std::filesystem::path output_;
  BenchOptions options_;

  OptionTable own_options() override {
    auto folder = file_form(FileUse::written, "DIR");
    folder.files = [](const std::filesystem::path& path) {
      Paths files;
      for (const std::string_view name : std::span(benchmark_files).subspan(1))
        files.push_back(path / name);
      return files;
    };
    return joined(
        {{output_option(output_, folder, "For queries.csv, runs.csv, benchmark.log, report.html")},
         options_of(options_)});
  }

  void check_own() override { require_valid(options_); }

  int run() override {
    const World world = load_city();
    require_benchmark_folder(output_);
    const BenchResult result = compare_planners(world, options_, warnings, progress("bench"));
    write_benchmark(result, world, output_, spell_as_flag);
    Report report = benchmark_report(result.benchmark);
    if (json) report.list("query_references", reference_reports(result.benchmark));
    print(report.text("report", (output_ / "report.html").string()));
    return exit_done;
  }
};

const bool bench_registered = register_command<BenchCommand>(
    {"bench",
     "Compare planners on seeded queries, and write a report",
     {"spokecity bench town.cit --queries 50 --planners RRTConnect,BITstar --runs 10 -o results"}});

}  // namespace
}  // namespace spokecity
