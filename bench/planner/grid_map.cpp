// The default plan beside the published optima of a grid map.

#include "app/cli/command.h"
#include "figures/report/statistics.h"
#include "tests/planner/clearance_judge.h"
#include "tests/planner/grid_map_city.h"

namespace spokecity {
namespace {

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
    std::vector<double> ratios;
    std::vector<double> seconds;
    int too_near = 0;
    for (const auto& scenario : std::span(city.scenarios).first(count_)) {
      const PlanOptions options = city.options_for(scenario);
      const PlanResult result = plan_path(obstacles, options);
      too_near += judge.breaks(result.path, options.rules.clearance - clearance_tolerance);
      seconds.push_back(result.planning_seconds);
      ratios.push_back(result.found() ? result.score.length / scenario.optimum : HUGE_VAL);
    }
    const auto unsolved = std::ranges::count(ratios, HUGE_VAL);
    print(Report()
              .count("unsolved", unsolved)
              .count("paths_within_the_clearance", too_near)
              .number("median_ratio", quantile_of(ratios, 0.5), "", 4)
              .number("greatest_ratio", quantile_of(ratios, 1), "", 4)
              .number("median_time", quantile_of(seconds, 0.5), "s", 4)
              .number("greatest_time", quantile_of(seconds, 1), "s", 4));
    return unsolved + too_near == 0 ? exit_done : exit_no_answer;
  }

 private:
  std::filesystem::path map_;
  int count_ = 100;
};

const bool grid_map_registered =
    register_command<GridMapBenchmark>({"grid-map",
                                        "The default plan beside a grid map's 8-connected optima",
                                        {"bench_planner grid-map Berlin_1_256.map"}});

}  // namespace
}  // namespace spokecity
