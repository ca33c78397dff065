// Cases a second with two workers against one, on the whole `spokecity sweep` command.

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "bench/program_cost.h"
#include "tests/support/scratch_folder.h"

namespace spokecity {
namespace {

constexpr int sweep_cases = 24;

ProgramCost cost_of_sweep(int workers) {
  const ScratchFolder folder;
  const auto study =
      folder.write("study.json", fmt::format(R"({{"seeds": {{"from": 1, "to": {}}}, "steps": [
      {{"run": "plan", "start": "-900,-900,60", "goal": "900,900,60"}}, {{"run": "fly"}}]}})",
                                             sweep_cases));
  return cost_of_program(
      {"spokecity", "sweep", study, "-o", folder / "out", fmt::format("--workers={}", workers)});
}

/// One worker and two take turns, as a machine's speed drifts. The target for `ratio` is 1.8 or
/// more. Where it is missed, `busy_cores` under 2 means that a worker waited, and `work_ratio` over
/// 1 that the machine's cores slow each other down.
void two_workers_against_one(benchmark::State& state) {
  std::array<ProgramCost, 2> totals;
  for ([[maybe_unused]] const auto run : state) {
    for (const int workers : {1, 2}) {
      const ProgramCost cost = cost_of_sweep(workers);
      totals[workers - 1].seconds += cost.seconds;
      totals[workers - 1].wall_seconds += cost.wall_seconds;
    }
  }
  const auto& [one, two] = totals;
  const auto cases = static_cast<double>(sweep_cases * state.iterations());
  state.counters = {{"one_worker", cases / one.wall_seconds},
                    {"two_workers", cases / two.wall_seconds},
                    {"ratio", one.wall_seconds / two.wall_seconds},
                    {"busy_cores", two.seconds / two.wall_seconds},
                    {"work_ratio", two.seconds / one.seconds}};
}
BENCHMARK(two_workers_against_one)->Name("sweep")->Iterations(3)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace spokecity
