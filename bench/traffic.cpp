#include <benchmark/benchmark.h>

#include "bench/benchmark_town.h"
#include "bench/timing.h"
#include "sim/target_motion.h"
#include "sim/traffic/populate.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

/// The default traffic: setting up, the first hour, and then jumps to random times within it, for
/// which the baseline is simulating from time 0.
void an_hour_of_traffic(benchmark::State& state) {
  const std::vector<Target> targets = populate_streets(benchmark_town(), {});
  for ([[maybe_unused]] const auto run : state) {
    std::optional<TargetMotion> motion;
    state.counters["set_up_s"] =
        processor_seconds([&] { motion.emplace(targets, &benchmark_town(), 1); });
    const double hour = processor_seconds([&] { motion->poses_at(3600); });
    constexpr int jumps = 50;
    Random random(1, "jumps");
    const double jumping = processor_seconds([&] {
      for (int jump = 0; jump < jumps; ++jump) motion->poses_at(random.uniform(0, 3600));
    });
    constexpr int frames = 600;
    const double playing = processor_seconds([&] {
      for (int frame = 0; frame < frames; ++frame) motion->poses_at(frame / 60.0);
    });
    state.counters["hour_s"] = hour;
    state.counters["jump_ms"] = 1000 * jumping / jumps;
    state.counters["jump_speed_up"] = (hour / 2) / (jumping / jumps);
    state.counters["frame_ms"] = 1000 * playing / frames;
  }
}
BENCHMARK(an_hour_of_traffic)->Name("traffic")->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace spokecity
