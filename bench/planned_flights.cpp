#include <benchmark/benchmark.h>

#include "bench/benchmark_town.h"
#include "pipeline/motion/fly.h"
#include "planner/plan.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

/// Default plans across the town, flown in still air and in wind. The argument is 1 for fixed-wing.
void planned_flights(benchmark::State& state) {
  const bool winged = state.range(0) == 1;
  const Obstacles obstacles(benchmark_town());
  Random random(1, "planned flights");
  const auto clear_place = [&](const Vec2& near) {
    for (;;) {
      const Vec2 place = near + Vec2{random.uniform(-200, 200), random.uniform(-200, 200)};
      const double height = random.uniform(20, 80);
      const double needed = obstacles.lowest_clear(place, 20).first;
      if (obstacles.ground_at(place) + height > needed) return at_height(place, height);
    }
  };
  const auto fly = [&](const Path& path, const FlightOptions& options, const std::string& name) {
    Warnings ignored;
    const FlightResult flight = fly_path(obstacles, path, options, ignored);
    state.counters[name + "_failures"] += flight.outcome == FlightOutcome::completed ? 0 : 1;
    double& worst = state.counters[name + "_error_m"].value;
    worst = std::max(worst, flight.greatest_error);
  };
  for ([[maybe_unused]] const auto run : state) {
    const Vec2 side = 650 * rotation_vector(random.uniform(0, 2 * pi));
    PlanOptions options{clear_place(side), clear_place(-side)};
    options.rules.vehicle = winged ? Airframe::fixed_wing : Airframe::multirotor;
    const PlanResult plan = plan_path(obstacles, options);
    if (!plan.found()) continue;
    state.counters["paths"] += 1;
    const Airframe airframe = winged ? Airframe::fixed_wing : Airframe::multirotor;
    fly(plan.path, {.airframe = airframe}, "still");
    fly(plan.path, {.airframe = airframe, .wind = {4, -3}, .gusts = 1.5, .seed = random.next()},
        "windy");
  }
}
BENCHMARK(planned_flights)
    ->Name("flight")
    ->Arg(0)
    ->Arg(1)
    ->Iterations(50)
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace spokecity
