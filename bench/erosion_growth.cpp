#include <benchmark/benchmark.h>

#include "bench/timing.h"
#include "citygen/land/eroded_land.h"

namespace spokecity {
namespace {

double seconds_to_erode(double cells, std::uint64_t seed) {
  const LandOptions options{
      .seed = seed, .size = Vec2::Constant(25 * std::round(std::sqrt(cells))), .resolution = 25};
  return processor_seconds([&] { benchmark::DoNotOptimize(eroded_land(options)); });
}

/// Processor time for so many cells of 25 m and for ten times as many, with a new seed at each
/// iteration. The target for `ratio` is 14 or less.
void ten_times_the_cells(benchmark::State& state) {
  const auto cells = static_cast<double>(state.range(0));
  double few = 0;
  double many = 0;
  std::uint64_t seed = 0;
  for ([[maybe_unused]] const auto run : state) {
    few += seconds_to_erode(cells, ++seed);
    many += seconds_to_erode(10 * cells, seed);
  }
  state.counters["seconds"] = {few, benchmark::Counter::kAvgIterations};
  state.counters["seconds_at_10x"] = {many, benchmark::Counter::kAvgIterations};
  state.counters["ratio"] = many / few;
}
BENCHMARK(ten_times_the_cells)
    ->Name("erosion")
    ->Arg(100'000)
    ->Iterations(3)
    ->Unit(benchmark::kSecond);
BENCHMARK(ten_times_the_cells)
    ->Name("erosion")
    ->Arg(640'000)
    ->Iterations(1)
    ->Unit(benchmark::kSecond);

}  // namespace
}  // namespace spokecity
