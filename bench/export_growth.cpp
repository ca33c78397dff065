// How an export's time and memory grow with the city. Each is the whole command.

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <array>
#include <fstream>

#include "app/tasks/export_world.h"
#include "bench/program_cost.h"
#include "tests/support/scratch_folder.h"

namespace spokecity {
namespace {

/// A village, whose export is nearly all fixed cost, and cities of 2 and 4 km. The ground is level,
/// as the number of voxels would otherwise depend on the hills.
struct GrowingCities {
  ScratchFolder folder;
  std::array<std::filesystem::path, 3> files;
  std::array<double, 3> objects{};

  GrowingCities() {
    constexpr std::array sizes{"300x300", "2000x2000", "4000x4000"};
    for (std::size_t i = 0; i < sizes.size(); ++i) {
      files[i] = folder / fmt::format("{}.cit", sizes[i]);
      cost_of_program(
          {"spokecity", "generate", "-o", files[i], "--size", sizes[i], "--terrain", "flat"});
      std::ifstream city(files[i]);
      for (std::string line; std::getline(city, line);) {
        if (line.find(" id=\"") != std::string::npos) ++objects[i];
      }
    }
  }
};

/// A growth is the cost for each object at 4 km over that at 2 km, with the village's cost taken
/// from both: 1 is linear and about 4 is quadratic. The target is 1.5 or less.
void export_growth(benchmark::State& state) {
  static const GrowingCities cities;
  const std::string format(export_format_names.at(state.range(0)));
  std::array<ProgramCost, 3> costs;
  for ([[maybe_unused]] const auto run : state) {
    for (std::size_t i = 0; i < costs.size(); ++i) {
      const auto cost = [&] {
        const std::filesystem::path output = cities.folder / "output";
        ProgramCost once = cost_of_program(
            {"spokecity", "export", cities.files[i], "--format", format, "-o", output});
        std::filesystem::remove_all(output);
        return once;
      };
      costs[i] = cost();
      // Short runs are noisy, so they count as the better of two.
      if (costs[i].seconds < 2.5) costs[i].seconds = std::min(costs[i].seconds, cost().seconds);
    }
  }
  const auto growth = [&](double ProgramCost::* cost) {
    const auto each = [&](int i) {
      return (costs[i].*cost - costs[0].*cost) / (cities.objects[i] - cities.objects[0]);
    };
    return each(2) / each(1);
  };
  state.SetLabel(
      fmt::format("{}, {} and {} objects", format, cities.objects[1], cities.objects[2]));
  state.counters = {{"s_2km", costs[1].seconds},
                    {"s_4km", costs[2].seconds},
                    {"MB_2km", costs[1].megabytes},
                    {"MB_4km", costs[2].megabytes},
                    {"time_growth", growth(&ProgramCost::seconds)},
                    {"memory_growth", growth(&ProgramCost::megabytes)}};
}
BENCHMARK(export_growth)
    ->Name("export")
    ->DenseRange(0, export_format_names.size() - 1)
    ->Iterations(1)
    ->Unit(benchmark::kSecond);

}  // namespace
}  // namespace spokecity
