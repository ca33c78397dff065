// The default planner and Taut on the same queries, each over a slow search for the optimum.

#include <ctime>

#include "app/cli/city_command.h"
#include "figures/report/statistics.h"
#include "planner/search/search.h"
#include "tests/planner/clearance_judge.h"
#include "tests/planner/shortest_path_judges.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

struct ShortestTally {
  const PlannerChoice& planner;
  std::vector<double> milliseconds;
  std::vector<double> lengths;
  int too_near = 0;

  /// False if the planner says that there is no path.
  bool run(const Airspace& airspace, const Route& ends, const ClearanceJudge& judge) {
    const std::clock_t before = std::clock();
    const SearchResult result = search_route(airspace, ends[0], ends[1], planner, {}, 1);
    if (!result.barrier.empty()) return false;
    milliseconds.push_back(1000.0 * (std::clock() - before) / CLOCKS_PER_SEC);
    const Path path = result.route.empty() ? Path() : Motions(airspace).rows_of(result.route);
    lengths.push_back(path.empty() ? HUGE_VAL : length_of(path));
    too_near +=
        static_cast<int>(judge.breaks(path, airspace.rules().clearance - clearance_tolerance));
    return true;
  }

  Report report(const std::vector<double>& optima) const {
    std::vector<double> ratios;
    for (std::size_t i = 0; i < optima.size(); ++i) {
      if (std::isfinite(lengths[i] + optima[i])) ratios.push_back(lengths[i] / optima[i]);
    }
    return Report()
        .count("unsolved", std::ranges::count(lengths, HUGE_VAL))
        .count("paths_within_the_clearance", too_near)
        .number("median_ratio", quantile_of(ratios, 0.5), "", 4)
        .number("greatest_ratio", quantile_of(ratios, 1), "", 4)
        .number("median_time", quantile_of(milliseconds, 0.5), "ms", 1)
        .number("greatest_time", quantile_of(milliseconds, 1), "ms", 1);
  }
};

class ShortestBenchmark : public CityCommand {
 public:
  OptionTable own_options() override {
    return {{"queries", count_, integer_form(), "How many"},
            {"clearance", rules_.clearance, metres_form(clearance_range), "As for plan"},
            {"ceiling", rules_.ceiling, metres_form(ceiling_range), "As for plan"},
            {"within", within_, metres_form(), "The ends are this near to the city's centre"},
            {"highest", highest_, metres_form(),
             "The ends are at most this high, and the judge is a 3D lattice (default: they are at "
             "the ceiling, and the judge is a visibility graph, which needs flat ground)"}};
  }

  int run() override {
    const World world = load_city();
    const Obstacles obstacles(world);
    if (!highest_ && obstacles.known_ground()) throw InputError("on hills, give @highest");
    const Airspace airspace(obstacles, rules_, planning_area(obstacles, rules_));
    const ClearanceJudge judge(world);
    ShortestTally ours{built_in_planners().front()};
    ShortestTally taut{planner_named("Taut")};
    std::vector<double> optima;
    int shut = 0;
    while (std::ssize(optima) + shut < count_) {
      const Route ends = hidden_ends(airspace, world.city.bounds().center());
      if (!ours.run(airspace, ends, judge)) {
        ++shut;
        continue;
      }
      taut.run(airspace, ends, judge);
      const double length = ours.lengths.back();
      const Vec3& start = ends[0].position;
      const Vec3& goal = ends[1].position;
      optima.push_back(highest_ ? lattice_length(airspace, start, goal, std::max(2.0, length / 130),
                                                 1.05 * length)
                                : level_optimum(airspace, start, goal, 1.01 * length));
    }
    Report()
        .count("shut", shut)
        .count("judged", optima.size() - std::ranges::count(optima, HUGE_VAL))
        .group("default", ours.report(optima))
        .group("taut", taut.report(optima))
        .number("ratio_of_median_times",
                quantile_of(taut.milliseconds, 0.5) / quantile_of(ours.milliseconds, 0.5))
        .print(false);
    return ours.too_near == 0 ? exit_done : exit_no_answer;
  }

 private:
  /// Clear points, a third of their square apart or more, with something between them.
  Route hidden_ends(const Airspace& airspace, const Vec2& centre) {
    for (int draws = 0; draws < 100'000; ++draws) {
      std::array<Vec3, 2> ends;
      for (Vec3& end : ends) {
        for (int axis = 0; axis < 2; ++axis) {
          end[axis] = centre[axis] + random_.uniform(-within_, within_);
        }
        end.z() = airspace.obstacles().ground_at(plan_of(end)) +
                  (highest_ ? random_.uniform(0, *highest_) : rules_.ceiling);
      }
      if ((ends[1] - ends[0]).norm() > within_ * 2 / 3 && airspace.is_clear(ends[0], ends[0]) &&
          airspace.is_clear(ends[1], ends[1]) && !airspace.is_clear(ends[0], ends[1])) {
        return {{ends[0]}, {ends[1]}};
      }
    }
    throw InputError("this city has too little in the way");
  }

  FlightRules rules_;
  int count_ = 30;
  double within_ = 500;
  std::optional<double> highest_;
  Random random_{1, "hidden ends"};
};

const bool shortest_registered = register_command<ShortestBenchmark>(
    {"shortest",
     "Length over the optimum, and processor time, of the default planner and of Taut",
     {"bench_planner shortest flat.cit --ceiling 20",
      "bench_planner shortest town.cit --within 200 --highest 25"},
     false});

}  // namespace
}  // namespace spokecity
