// The default planner and its rivals on the same queries, each over a slow search for the optimum.

#include <ctime>

#include "app/cli/city_command.h"
#include "bench/planner/fcl_planner.h"
#include "bench/timing.h"
#include "figures/report/statistics.h"
#include "planner/benchmark/reference/reference.h"
#include "planner/search/search.h"
#include "tests/planner/clearance_judge.h"
#include "tests/planner/shortest_path_judges.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

struct Rival {
  std::string name;
  double preparation_seconds = 0;
  std::function<Path(const Vec3& start, const Vec3& goal)> plan;

  std::vector<double> milliseconds;
  std::vector<double> lengths;  ///< Infinite where it found no path.
  int too_near = 0;

  void run(const Route& ends, const ClearanceJudge& judge, double clearance) {
    const std::clock_t before = std::clock();
    const Path path = plan(ends[0].position, ends[1].position);
    milliseconds.push_back(1000.0 * (std::clock() - before) / CLOCKS_PER_SEC);
    lengths.push_back(path.empty() ? HUGE_VAL : length_of(path));
    too_near += judge.breaks(path, clearance - clearance_tolerance);
  }

  /// The ratios are of the queries that both it and the judge solved.
  Report report(const std::vector<double>& optima) const {
    std::vector<double> ratios;
    for (std::size_t i = 0; i < optima.size(); ++i) {
      if (std::isfinite(lengths[i] + optima[i])) ratios.push_back(lengths[i] / optima[i]);
    }
    return Report()
        .text("planner", name)
        .count("unsolved", std::ranges::count(lengths, HUGE_VAL))
        .count("paths_within_the_clearance", too_near)
        .number("median_ratio", quantile_of(ratios, 0.5), "", 4)
        .number("greatest_ratio", quantile_of(ratios, 1), "", 4)
        .number("median_time", quantile_of(milliseconds, 0.5), "ms", 1)
        .number("greatest_time", quantile_of(milliseconds, 1), "ms", 1)
        .number("preparation", 1000 * preparation_seconds, "ms", 0);
  }
};

Rival built_in_rival(const PlannerChoice& planner, const Airspace& airspace, double preparation) {
  return {planner.name, preparation, [&](const Vec3& start, const Vec3& goal) {
            const Route route = search_route(airspace, {start}, {goal}, planner, {}, 1).route;
            return route.empty() ? Path() : Motions(airspace).rows_of(route);
          }};
}

void add_fcl_rivals(std::vector<Rival>& rivals, const World& world, const Airspace& airspace,
                    double step) {
  std::shared_ptr<const FclPlanner> planner;
  const double preparation =
      wall_seconds([&] { planner = std::make_shared<FclPlanner>(world, airspace, step); });
  for (const std::optional<double> seconds : {std::optional<double>(), std::optional(1.0)}) {
    rivals.push_back(
        {fmt::format("{}, FCL at {} m", seconds ? "BIT* for 1 s" : "RRTConnect", step), preparation,
         [=](const Vec3& start, const Vec3& goal) { return planner->plan(start, goal, seconds); }});
  }
}

class ShortestBenchmark : public CityCommand {
 public:
  OptionTable own_options() override {
    return {{"queries", count_, integer_form(), "How many"},
            {"clearance", rules_.clearance, metres_form(clearance_range), "As for plan"},
            {"ceiling", rules_.ceiling, metres_form(ceiling_range), "As for plan"},
            {"within", within_, metres_form(), "The ends are this near to the city's centre"},
            {"highest", highest_, metres_form(),
             "The ends are at most this high, and the judge is a 3D lattice (default: they are at "
             "the ceiling, and the judge is a visibility graph, which needs flat ground)"},
            {"fcl_step", fcl_steps_, metres_form(Range{0.01, 100, "m"}),
             "Also run OMPL with FCL at this step; repeatable"}};
  }

  int run() override {
    const World world = load_city();
    std::optional<Obstacles> obstacles;
    std::optional<Airspace> airspace;
    const double preparation = wall_seconds([&] {
      obstacles.emplace(world);
      airspace.emplace(*obstacles, rules_, planning_area(*obstacles, rules_));
    });
    if (!highest_ && obstacles->known_ground()) throw InputError("on hills, give @highest");
    std::vector<Rival> rivals{built_in_rival(built_in_planners().front(), *airspace, preparation),
                              built_in_rival(planner_named("Taut"), *airspace, preparation)};
    for (const double step : fcl_steps_) add_fcl_rivals(rivals, world, *airspace, step);

    const ClearanceJudge judge(world);
    ReferenceFinder references(*airspace);
    std::vector<double> optima;
    while (std::ssize(optima) < count_) {
      const Route ends = hidden_ends(*airspace, world.city.bounds().center());
      if (!references.between(ends[0].position, ends[1].position).solvable) continue;
      for (Rival& rival : rivals) rival.run(ends, judge, rules_.clearance);
      optima.push_back(judged_length(*airspace, ends, rivals[0].lengths.back()));
    }

    std::vector<Report> reports(rivals.size());
    std::ranges::transform(rivals, reports.begin(),
                           [&](const Rival& rival) { return rival.report(optima); });
    print(
        Report()
            .count("judged", optima.size() - std::ranges::count(optima, HUGE_VAL))
            .list("planners", std::move(reports))
            .number("taut_over_default_median_time", quantile_of(rivals[1].milliseconds, 0.5) /
                                                         quantile_of(rivals[0].milliseconds, 0.5)));
    return rivals[0].too_near == 0 ? exit_done : exit_no_answer;
  }

 private:
  /// `known` is the length of some path, which only bounds the judge's search.
  double judged_length(const Airspace& airspace, const Route& ends, double known) const {
    if (!std::isfinite(known)) return HUGE_VAL;
    const Vec3& start = ends[0].position;
    const Vec3& goal = ends[1].position;
    if (!highest_) return level_optimum(airspace, start, goal, 1.01 * known);
    return lattice_length(airspace, start, goal, std::max(2.0, known / 130), 1.05 * known);
  }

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
  std::vector<double> fcl_steps_;
  Random random_{1, "hidden ends"};
};

const bool shortest_registered = register_command<ShortestBenchmark>(
    {"shortest",
     "Length over the optimum, and processor time, of the default planner and its rivals",
     {"bench_planner shortest flat.cit --ceiling 20 --fcl-step 1",
      "bench_planner shortest town.cit --within 200 --highest 25"}});

}  // namespace
}  // namespace spokecity
