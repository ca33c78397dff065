// Very many default plans over varied cities, each put to a judge that shares no method with them.

#include <fmt/core.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <mutex>

#include "app/cli/command.h"
#include "pipeline/cities/generate.h"
#include "planner/airspace/airspace.h"
#include "planner/plan.h"
#include "tests/planner/clearance_judge.h"
#include "world/base/random.h"
#include "world/base/stopwatch.h"

namespace spokecity {
namespace {

/// A path may break a rule by this many metres, which is the judge's own precision.
constexpr double judge_slack = 1e-5;

struct SafetyTally {
  std::uint64_t paths = 0;
  std::uint64_t unsafe = 0;
  std::uint64_t withheld = 0;  ///< Found, but refused by the planner's own last check.
  std::uint64_t no_path = 0;
  std::uint64_t tight = 0;  ///< The judge refuses them at 5 cm more, which shows that it can.
  std::uint64_t under_something = 0;
  double metres = 0;
  double planning_seconds = 0;

  void add(const SafetyTally& other) {
    paths += other.paths;
    unsafe += other.unsafe;
    withheld += other.withheld;
    no_path += other.no_path;
    tight += other.tight;
    under_something += other.under_something;
    metres += other.metres;
    planning_seconds += other.planning_seconds;
  }

  Report report() const {
    return Report()
        .count("paths", paths)
        .count("unsafe", unsafe)
        .count("withheld_by_last_check", withheld)
        .count("queries_without_a_path", no_path)
        .count("within_5_cm_of_the_clearance", tight)
        .count("under_something", under_something)
        .number("flown", metres / 1000, "km", 0)
        .number("planning_per_path", 1000 * planning_seconds / std::max<double>(paths, 1), "ms");
  }
};

/// Any layout, on hills or flat ground, with footbridges and wires strung across it.
World varied_city(std::uint64_t seed, Random& random) {
  GenerateOptions options{{.seed = seed}};
  options.city.size = Vec2::Constant(50 * random.integer(8, 14));
  options.city.layout = static_cast<CityLayout>(random.integer(0, 2));
  options.city.block_size = 10 * random.integer(5, 9);
  options.city.max_height = 10 * random.integer(3, 15);
  options.city.walls = options.city.layout == CityLayout::voronoi && random.chance(0.5);
  if (random.chance(0.5)) options.scenery.ground.terrain = {BuiltInTerrain::flat};
  Warnings warnings;
  World world = generate_world(options, warnings);
  for (int i = 0; i < 20; ++i) {
    const bool wire = i % 2 == 0;
    const Vec2 place{random.uniform(-0.4, 0.4), random.uniform(-0.4, 0.4)};
    const Rectangle span{place.cwiseProduct(options.city.size), random.uniform(30, 90),
                         wire ? 0.1 : 8, random.uniform(0, pi)};
    const double bottom = random.uniform(8, 30);
    world.city.buildings.push_back(
        {.id = next_free_id(world.city), .body = {span, bottom + (wire ? 0.1 : 5), bottom}});
  }
  return world;
}

/// By samples 25 cm apart.
bool is_ever_above(const Path& path, const Terrain& terrain, double ceiling) {
  for (std::size_t i = 1; i < path.size(); ++i) {
    const int steps = 1 + static_cast<int>(4 * (path[i] - path[i - 1]).norm());
    for (int step = 0; step <= steps; ++step) {
      const Vec3 point = path[i - 1] + (path[i] - path[i - 1]) * step / steps;
      if (point.z() - terrain.height_at(plan_of(point)) > ceiling) return true;
    }
  }
  return false;
}

/// Clear ends, low in the streets, at most `longest` apart and with something between them.
bool draw_blocked_query(const Airspace& airspace, const World& world, double longest,
                        Random& random, PlanOptions& query) {
  const Box2 city = world.city.bounds();
  const auto height = [&] {
    return std::lerp(query.rules.clearance, std::min(query.rules.ceiling, 30.0), random.uniform());
  };
  const auto position = [&](const Vec3& end) {
    return at_height(plan_of(end), world.terrain.height_at(plan_of(end)) + end.z());
  };
  for (int attempt = 0; attempt < 10'000; ++attempt) {
    const Vec2 place =
        city.min() + city.sizes().cwiseProduct(Vec2{random.uniform(), random.uniform()});
    const double apart = random.uniform(30, longest);
    const Vec2 other = place + apart * rotation_vector(random.uniform(-pi, pi));
    query.start = at_height(place, height());
    query.goal = at_height(other, height());
    const Vec3 start = position(query.start);
    const Vec3 goal = position(query.goal);
    if (city.contains(other) && airspace.is_clear(start, start) && airspace.is_clear(goal, goal) &&
        !airspace.over_everything().is_clear(start, goal)) {
      return true;
    }
  }
  return false;
}

SafetyTally judge_one_city(std::uint64_t seed, std::uint64_t paths, bool pass_under) {
  Random random(seed, "safety");
  const World world = varied_city(seed, random);
  PlanOptions query;
  query.rules.clearance = std::array{0.3, 1.0, 2.0, 3.0, 5.0, 8.0}[random.integer(0, 5)];
  query.rules.ceiling = std::array{15.0, 20.0, 30.0, 60.0, 120.0}[random.integer(0, 4)];
  query.rules.pass_under = pass_under;
  const double clearance = query.rules.clearance;
  const Obstacles obstacles(world);
  // The judge knows only the ground that has posts.
  const Box2 area = grown(world.city.bounds(), 40).intersection(grown(world.terrain.bounds(), -9));
  const Airspace airspace(obstacles, query.rules, area);
  const ClearanceJudge judge(world, pass_under);

  SafetyTally tally;
  while (tally.paths < paths && tally.no_path < 20 * paths &&
         draw_blocked_query(airspace, world, pass_under ? 120 : 300, random, query)) {
    const PlanResult result = plan_path(airspace, query);
    tally.planning_seconds += result.planning_seconds;
    if (!result.found()) {
      ++(result.score.safe() ? tally.no_path : tally.withheld);
      if (tally.withheld > paths) break;
      continue;
    }
    ++tally.paths;
    tally.metres += result.score.length;
    tally.tight += judge.breaks(result.path, clearance + 0.05);
    tally.under_something += pass_under && obstacles.least_clearance(result.path).clearance == 0;
    if (judge.breaks(result.path, clearance - judge_slack) ||
        is_ever_above(result.path, world.terrain, query.rules.ceiling + judge_slack)) {
      ++tally.unsafe;
      fmt::print(stderr, "unsafe: city {}, path {}\n", seed, tally.paths);
    }
  }
  return tally;
}

class SafetyBenchmark : public Command {
 public:
  OptionTable options() override {
    return {{"cities", cities_, integer_form(), "How many; every tenth is flown with pass-under"},
            {"paths", paths_, integer_form(), "In each city"},
            {"seed", seed_, unsigned_form(), "The first city's"}};
  }

  int run() override {
    require_within("--cities", cities_, 1, 1'000'000);
    require_within("--paths", paths_, 1, 1'000'000);
    const Stopwatch stopwatch;
    const Progress shown = progress("cities");
    std::array<SafetyTally, 2> tallies;
    std::mutex mutex;
    int done = 0;
    tbb::parallel_for(0, cities_, [&](int city) {
      const std::uint64_t seed = seed_ + city;
      const bool pass_under = seed % 10 == 0;
      // Or a thread that waits within one city would start another, and spoil the timing.
      const SafetyTally tally =
          tbb::this_task_arena::isolate([&] { return judge_one_city(seed, paths_, pass_under); });
      const std::lock_guard lock(mutex);
      tallies[pass_under ? 1 : 0].add(tally);
      report_progress(shown, 1.0 * ++done / cities_);
    });
    SafetyTally all = tallies[0];
    all.add(tallies[1]);
    print(Report()
              .group("over_everything", tallies[0].report())
              .group("pass_under", tallies[1].report())
              .group("all", all.report())
              .number("time", stopwatch.seconds(), "s", 0));
    return all.unsafe == 0 ? exit_done : exit_no_answer;
  }

 private:
  int cities_ = 1000;
  int paths_ = 1000;
  std::uint64_t seed_ = 1;
};

const bool safety_registered =
    register_command<SafetyBenchmark>({"safety",
                                       "Counts the unsafe among a million default plans",
                                       {"bench_planner safety --cities 20"}});

}  // namespace
}  // namespace spokecity
