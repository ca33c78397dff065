// The default plan beside long runs of OMPL's optimising planners, and beside published optima.

#include "app/cli/benchmark_report.h"
#include "app/cli/city_command.h"
#include "pipeline/benchmark/bench.h"
#include "tests/planner/clearance_judge.h"
#include "tests/planner/grid_map_city.h"

namespace spokecity {
namespace {

/// Default plans, each as a ratio to another length.
struct QualityTally {
  std::vector<double> ratios;
  std::vector<double> seconds;
  int unsolved = 0;
  int too_near = 0;

  double add(const Obstacles& obstacles, const PlanOptions& options, const ClearanceJudge& judge,
             double other_length) {
    const PlanResult result = plan_path(obstacles, options);
    unsolved += static_cast<int>(!result.found());
    too_near +=
        static_cast<int>(judge.breaks(result.path, options.rules.clearance - clearance_tolerance));
    seconds.push_back(result.planning_seconds);
    const double length = result.found() ? result.score.length : HUGE_VAL;
    ratios.push_back(length / other_length);
    return length;
  }

  Report report() const {
    return Report()
        .count("queries", ratios.size())
        .count("unsolved", unsolved)
        .count("paths_within_the_clearance", too_near)
        .number("median_ratio", quantile_of(ratios, 0.5), "", 4)
        .number("greatest_ratio", quantile_of(ratios, 1), "", 4)
        .count("ratios_above_1",
               std::ranges::count_if(ratios, [](double ratio) { return ratio > 1; }))
        .number("median_time", quantile_of(seconds, 0.5), "s", 3)
        .number("greatest_time", quantile_of(seconds, 1), "s", 3);
  }
};

class QualityBenchmark : public CityCommand {
 public:
  OptionTable own_options() override {
    return without(options_of(options_), {"no_fly", "iterations"});
  }

  int run() override {
    const World world = load_city();
    const Obstacles obstacles(world);
    const Benchmark rivals =
        run_benchmark(obstacles, benchmark_options_of(options_), progress("rivals"));
    const ClearanceJudge judge(world);
    QualityTally tally;
    std::vector<Report> queries;
    for (const Query& query : rivals.options.queries) {
      double found = HUGE_VAL;
      double tightened = HUGE_VAL;
      for (const BenchmarkRun& run : rivals.runs) {
        if (run.query != queries.size() || run.status != RunStatus::solved) continue;
        found = std::min(found, run.figures.found_length);
        tightened = std::min(tightened, run.length);
      }
      const PlanOptions options{.start = query.start,
                                .goal = query.goal,
                                .rules = rivals.options.rules,
                                .area = rivals.options.area};
      const double length = tally.add(obstacles, options, judge, tightened);
      queries.emplace_back().numbers(
          "straight_default_found_tightened",
          {(position_of_end(query.goal, obstacles) - position_of_end(query.start, obstacles))
               .norm(),
           length, found, tightened},
          "m", 1);
    }
    Report()
        .group("rivals", benchmark_report(rivals))
        .list("lengths", std::move(queries))
        .group("default_over_best_tightened_rival", tally.report())
        .print(false);
    return exit_done;
  }

 private:
  BenchOptions options_ =
      options_from<BenchOptions>({{"queries", "8"},
                                  {"runs", "1"},
                                  {"time", "10"},
                                  {"planners", "InformedRRTstar,BITstar,AITstar,PRMstar"}});
};

class GridMapBenchmark : public Command {
 public:
  OptionTable options() override {
    return {Option("map", map_, file_form(FileUse::read, "FILE.map"),
                   "A Moving AI map, with its .map.scen beside it")
                .argument()
                .required(),
            {"queries", count_, integer_form(), "How many of the longest"}};
  }

  int run() override {
    const GridMapCity city(map_);
    require_within("--queries", count_, 1, city.scenarios.size());
    const Obstacles obstacles(city.world);
    const ClearanceJudge judge(city.world);
    QualityTally tally;
    std::vector<double> lengths;
    std::vector<double> optima;
    for (const auto& scenario : std::span(city.scenarios).first(count_)) {
      lengths.push_back(tally.add(obstacles, city.options_for(scenario), judge, scenario.optimum));
      optima.push_back(scenario.optimum);
    }
    tally.report()
        .number("median_length", quantile_of(lengths, 0.5), "m", 1)
        .number("median_optimum", quantile_of(optima, 0.5), "m", 1)
        .print(false);
    return tally.unsolved + tally.too_near == 0 ? exit_done : exit_no_answer;
  }

 private:
  std::filesystem::path map_;
  int count_ = 100;
};

const bool quality_registered =
    register_command<QualityBenchmark>(
        {"quality",
         "The default plan beside the best of OMPL's planners in 10 s",
         {"bench_planner quality town.cit --queries 8 --jobs 2"},
         false}) &&
    register_command<GridMapBenchmark>({"grid-map",
                                        "The default plan beside a grid map's 8-connected optima",
                                        {"bench_planner grid-map Berlin_1_256.map"},
                                        false});

}  // namespace
}  // namespace spokecity
