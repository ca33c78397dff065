// How an export's time and memory grow with the city. Each is the whole command.

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <fstream>

#include "bench/program_cost.h"
#include "pipeline/export/export_world.h"
#include "tests/support/scratch_folder.h"

namespace spokecity {
namespace {

/// A generated city on level ground, as the number of voxels would otherwise depend on the hills.
struct CityToExport {
  ScratchFolder folder;
  double objects = 0;

  explicit CityToExport(int side) {
    cost_of_program({"spokecity", "generate", "-o", folder / "town.cit", "--size",
                     std::to_string(side), "--terrain", "flat"});
    std::ifstream city(folder / "town.cit");
    for (std::string line; std::getline(city, line);) {
      if (line.find(" id=\"") != std::string::npos) ++objects;
    }
  }

  /// The time is the better of two runs.
  ProgramCost cost_of_export(const std::string& format) const {
    const auto once = [&] {
      const ScratchFolder output;
      return cost_of_program(
          {"spokecity", "export", folder / "town.cit", "--format", format, "-o", output / "town"});
    };
    ProgramCost cost = once();
    cost.seconds = std::min(cost.seconds, once().seconds);
    return cost;
  }
};

/// A growth is the cost for each object in a city of twice the side over that in the first, with a
/// village's cost taken from both: 1 is linear and about 4 is quadratic. The target is 1.5 or less.
void export_growth(benchmark::State& state, const std::string& format, int side) {
  const CityToExport village(300);
  const CityToExport small(side);
  const CityToExport large(2 * side);
  for ([[maybe_unused]] const auto run : state) {
    const ProgramCost fixed = village.cost_of_export(format);
    const ProgramCost less = small.cost_of_export(format);
    const ProgramCost more = large.cost_of_export(format);
    const auto growth = [&](double ProgramCost::* cost) {
      return (more.*cost - fixed.*cost) / (less.*cost - fixed.*cost) *
             (small.objects - village.objects) / (large.objects - village.objects);
    };
    state.counters = {{"small_s", less.seconds},
                      {"large_s", more.seconds},
                      {"small_MB", less.megabytes},
                      {"large_MB", more.megabytes},
                      {"time_growth", growth(&ProgramCost::seconds)},
                      {"memory_growth", growth(&ProgramCost::megabytes)}};
  }
  state.SetLabel(fmt::format("{} and {} objects", small.objects, large.objects));
}

// Without meshes a 2 km city costs little more than the village, and the difference is mostly
// noise.
const bool export_benchmarks_registered = [] {
  for (const std::string_view format : export_format_names) {
    const int side = find_name(format, Names<4>{"gltf", "obj", "sdf", "usd"}) ? 2000 : 4000;
    benchmark::RegisterBenchmark(fmt::format("export/{}/{}", format, side).c_str(), export_growth,
                                 std::string(format), side)
        ->Iterations(1)
        ->Unit(benchmark::kSecond);
  }
  return true;
}();

}  // namespace
}  // namespace spokecity
