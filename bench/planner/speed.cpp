// The same planner and simplifier on the same queries, with only the checks changed.

#include <ompl/geometric/PathSimplifier.h>

#include <numeric>

#include "app/cli/city_command.h"
#include "bench/planner/fcl_world.h"
#include "bench/timing.h"
#include "figures/report/statistics.h"
#include "planner/benchmark/queries.h"
#include "planner/search/flight_rrt_connect.h"
#include "planner/search/ompl_routes.h"
#include "tests/planner/clearance_judge.h"
#include "world/base/random.h"
#include "world/base/stopwatch.h"

namespace spokecity {
namespace {

/// Clear points at least half the city apart, with something between them.
std::vector<Route> long_queries(const Airspace& airspace, const Box2& city, int count) {
  Random random(1, "long queries");
  const auto clear_point = [&] {
    while (true) {
      Vec2 place;
      for (int axis = 0; axis < 2; ++axis)
        place[axis] = random.uniform(city.min()[axis], city.max()[axis]);
      const Vec3 point =
          position_of_end(at_height(place, random.uniform(10, 60)), airspace.obstacles());
      if (airspace.is_clear(point, point)) return point;
    }
  };
  std::vector<Route> queries;
  for (int draws = 0; std::ssize(queries) < count; ++draws) {
    if (draws > 1000 * count) throw InputError("this city has too little in the way");
    const Vec3 start = clear_point();
    const Vec3 goal = clear_point();
    if (plan_of(goal - start).norm() < city.sizes().minCoeff() / 2) continue;
    if (!airspace.is_clear(start, goal)) queries.push_back({{start}, {goal}});
  }
  return queries;
}

struct SpeedTally {
  std::vector<double> seconds;
  std::vector<double> lengths;
  int too_near = 0;
  int colliding = 0;

  void run(const ompl::base::SpaceInformationPtr& information, const Route& query, int seed,
           const ClearanceJudge& judge, double clearance) {
    ompl::RNG::setSeed(seed);
    const Stopwatch stopwatch;
    const auto problem = problem_between(information, query[0], query[1]);
    FlightRrtConnect planner(information);
    planner.setProblemDefinition(problem);
    planner.setup();
    planner.solve(ompl::base::timedPlannerTerminationCondition(10.0));
    if (!problem->hasExactSolution()) return;
    ompl::geometric::PathSimplifier(information)
        .simplifyMax(*problem->getSolutionPath()->as<ompl::geometric::PathGeometric>());
    seconds.push_back(stopwatch.seconds());

    Path path;
    for (const Waypoint& waypoint : exact_solution_of(*problem)) path.push_back(waypoint.position);
    lengths.push_back(length_of(path));
    too_near += static_cast<int>(judge.breaks(path, clearance - clearance_tolerance));
    colliding += static_cast<int>(judge.breaks(path, clearance_tolerance));
  }

  double total() const { return std::accumulate(seconds.begin(), seconds.end(), 0.0); }

  Report report() const {
    return Report()
        .count("solved", seconds.size())
        .number("median_time", 1000 * quantile_of(seconds, 0.5), "ms", 3)
        .number("total_time", 1000 * total(), "ms", 1)
        .number("median_length", quantile_of(lengths, 0.5), "m", 0)
        .count("paths_within_the_clearance", too_near)
        .count("paths_through_a_solid", colliding);
  }
};

/// The median of five, in milliseconds.
template <typename Work>
double milliseconds_for(Work work) {
  std::vector<double> times(5);
  for (double& time : times) time = 1000 * wall_seconds(work);
  return quantile_of(times, 0.5);
}

class SpeedBenchmark : public CityCommand {
 public:
  OptionTable own_options() override {
    return {{"queries", count_, integer_form(), "How many"},
            {"clearance", rules_.clearance, metres_form(clearance_range), "As for plan"},
            {"resolution", resolution_, metres_form(), "Of the height map (default: as in plan)"}};
  }

  int run() override {
    ompl::msg::setLogLevel(ompl::msg::LOG_NONE);
    const World world = load_city();
    const Obstacles obstacles(world);
    const Box2 area = planning_area(obstacles, rules_);
    const Airspace airspace(obstacles, rules_, area, resolution_);
    const auto exact = space_information_for(airspace);

    const auto space = std::make_shared<FlightSpace>(airspace);
    const auto sampled = std::make_shared<ompl::base::SpaceInformation>(space);
    sampled->setStateValidityChecker(
        [is_clear = fcl_state_check(world, rules_), &space](const ompl::base::State* state) {
          return is_clear(space->waypoint_of(state).position);
        });
    sampled->setStateValidityCheckingResolution(0.5 / space->getMaximumExtent());
    sampled->setup();

    const ClearanceJudge judge(world);
    const std::vector<Route> queries = long_queries(airspace, world.city.bounds(), count_);
    SpeedTally ours;
    SpeedTally theirs;
    for (int i = 0; i < count_; ++i) ours.run(exact, queries[i], i + 1, judge, rules_.clearance);
    for (int i = 0; i < count_; ++i)
      theirs.run(sampled, queries[i], i + 1, judge, rules_.clearance);
    Report()
        .count("solids", obstacles.solids().size())
        .group("exact", ours.report())
        .group("fcl", theirs.report())
        .number("ratio_of_medians",
                quantile_of(theirs.seconds, 0.5) / quantile_of(ours.seconds, 0.5))
        .number("ratio_of_totals", theirs.total() / ours.total())
        .number("solids_and_their_tree", milliseconds_for([&] { return Obstacles(world); }), "ms")
        .number("height_map_and_pyramid",
                milliseconds_for([&] { return Airspace(obstacles, rules_, area, resolution_); }),
                "ms")
        .number("fcl_preparation", milliseconds_for([&] { return fcl_state_check(world, rules_); }),
                "ms")
        .print(false);
    return ours.too_near == 0 ? exit_done : exit_no_answer;
  }

 private:
  FlightRules rules_;
  int count_ = 100;
  std::optional<double> resolution_;
};

const bool speed_registered = register_command<SpeedBenchmark>(
    {"speed",
     "Time to a simplified path: the exact checks beside FCL at 0.5 m steps",
     {"bench_planner speed town.cit"},
     false});

}  // namespace
}  // namespace spokecity
