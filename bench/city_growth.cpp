// How generation and meshing grow with a city's area.

#include "bench/city_growth.h"

#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <tbb/parallel_for.h>

#include "bench/program_cost.h"
#include "bench/timing.h"
#include "pipeline/cities/appearance.h"
#include "pipeline/cities/generate.h"
#include "world/meshing/city_mesher.h"

namespace spokecity {
namespace {

/// A side in metres. Such a city is meshed at the detail for distant views.
constexpr int huge_city = 20'000;

constexpr Names<5> city_cost_names{"buildings", "generation_s", "meshing_s", "generation_MB",
                                   "both_MB"};
using CityCost = Eigen::Array<double, 5, 1>;

double peak_megabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
}

/// A layout's name, with "-full" after it for full detail.
CityCost cost_of_city(const std::string& layout, int side) {
  const ProgramCost child =
      cost_of_program({"benchmarks", std::string(one_city_argument), layout, std::to_string(side)});
  return CityCost(parse_numbers(child.out).value().data());
}

void report_city(benchmark::State& state, std::string_view prefix, const CityCost& cost) {
  for (int i = 0; i < cost.size(); ++i) {
    state.counters[fmt::format("{}{}", prefix, city_cost_names[i])] = cost[i];
  }
}

/// 6.4 km square against 2 km; the target for both ratios is 12 or less. The small city is the mean
/// of runs before and after the large one, as a machine's speed drifts.
void city_growth(benchmark::State& state, const std::string& layout) {
  for ([[maybe_unused]] const auto run : state) {
    CityCost small = cost_of_city(layout, 2000) + cost_of_city(layout, 2000);
    const CityCost large = cost_of_city(layout, 6400);
    small = (small + cost_of_city(layout, 2000) + cost_of_city(layout, 2000)) / 4;
    report_city(state, "2km_", small);
    report_city(state, "6km_", large);
    state.counters["time_ratio"] = (large[1] + large[2]) / (small[1] + small[2]);
    state.counters["memory_ratio"] = large[4] / small[4];
  }
}

void city_of_20_km(benchmark::State& state, const std::string& layout) {
  for ([[maybe_unused]] const auto run : state)
    report_city(state, "", cost_of_city(layout, huge_city));
}

const bool city_benchmarks_registered = [] {
  for (const auto& [name, function] :
       {std::pair{"growth", &city_growth}, {"huge", &city_of_20_km}}) {
    for (const std::string layout :
         {"spoke", "tensor", "voronoi", "spoke-full", "tensor-full", "voronoi-full"}) {
      benchmark::RegisterBenchmark(fmt::format("city/{}/{}", name, layout).c_str(), function,
                                   layout)
          ->Iterations(1)
          ->Unit(benchmark::kSecond);
    }
  }
  return true;
}();

}  // namespace

// Every tile's meshes and instances are kept until the end.
void print_cost_of_one_city(const std::string& layout, int side) {
  const TextureCatalogue catalogue = load_catalogue();
  const double start = peak_megabytes();
  const auto words = split(layout, '-');
  World world;
  const double generation = processor_seconds([&] {
    Warnings warnings;
    world = generate_world(
        options_from<GenerateOptions>({{"seed", "7"},
                                       {"layout", std::string(words.front())},
                                       {"detail", words.size() > 1 ? "full" : "plain"},
                                       {"size", std::to_string(side)}}),
        warnings);
  });
  const double generated = peak_megabytes() - start;
  const Detail detail = side < huge_city ? Detail::full : Detail::far;
  std::vector<std::pair<Meshes, Instances>> meshes;
  const double meshing = processor_seconds([&] {
    const CityMesher mesher(world, catalogue);
    const std::vector<Tile> tiles = mesher.tiles();
    meshes.resize(tiles.size());
    tbb::parallel_for(std::size_t{0}, tiles.size(), [&](std::size_t i) {
      meshes[i] = {mesher.build(tiles[i], detail), mesher.instances(tiles[i])};
    });
  });
  fmt::print("{},{},{},{},{}\n", world.city.buildings.size(), generation, meshing, generated,
             peak_megabytes() - start);
}

}  // namespace spokecity
