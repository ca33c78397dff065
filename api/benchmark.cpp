#include <spokecity/benchmark.h>

#include "api/public_error.h"
#include "formats/city/city_file.h"
#include "pipeline/benchmark/bench.h"

namespace spokecity {

BenchmarkAnswer benchmark_planners(const BenchmarkRequest& request) {
  return with_public_error([&] {
    Warnings warnings;
    auto options = options_from<BenchOptions>(request.options, warnings);
    for (const OwnPlanner& planner : request.planners) {
      options.own.emplace_back(PlannerChoice{planner.name, planner.make, planner.iterations});
    }
    require_valid(options);
    require_benchmark_folder(request.folder);
    const World world = read_world(request.city_file, warnings);
    const BenchResult result = compare_planners(world, options, warnings);
    write_benchmark(result, world, request.folder);

    BenchmarkAnswer answer;
    for (const PlannerSummary& planner : summarise(result.benchmark)) {
      answer.planners.push_back({planner.name, planner.success.value, planner.all_runs.median_ratio,
                                 planner.all_runs.median_seconds});
    }
    for (const Message& warning : warnings) answer.warnings.push_back(warning.text());
    return answer;
  });
}

}  // namespace spokecity
