#include <benchmark/benchmark.h>

#include "bench/timing.h"
#include "citygen/generate_city.h"
#include "citygen/hills.h"
#include "figures/map/city_map.h"
#include "formats/city/catalogue_file.h"

namespace spokecity {
namespace {

template <typename Work>
double processor_milliseconds(int runs, Work work) {
  return 1000 * processor_seconds([&] {
           for (int run = 0; run < runs; ++run) work();
         }) /
         runs;
}

/// A city so many metres square, drawn on 1000 by 800 pixels as the editor does. A window 1 km wide
/// and an edit should cost about the same whatever the city's size.
void draw_city_windows(benchmark::State& state) {
  const CityOptions options{.size = Vec2::Constant(static_cast<double>(state.range(0)))};
  Warnings warnings;
  const World world = generate_city(options, hills_terrain(options.bounds(), 1), {},
                                    built_in_catalogue(), warnings);
  for ([[maybe_unused]] const auto run : state) {
    std::optional<CityMap> map;
    state.counters["prepare_ms"] = processor_milliseconds(1, [&] { map.emplace(world); });
    const auto draw = [&](const MapWindow& window) {
      MapView view{.window = window};
      view.layers.hide(MapLayer::axes).hide(MapLayer::legend);
      return processor_milliseconds(2,
                                    [&] { benchmark::DoNotOptimize(map_image(map->draw(view))); });
    };
    state.counters["whole_ms"] = draw(window_on(options.bounds(), 1000, 800));
    state.counters["window_ms"] = draw({Vec2(0.25 * options.size), 1, 1000, 800});
    City edit;
    edit.buildings = {world.city.buildings.front()};
    state.counters["edit_ms"] = processor_milliseconds(1000, [&] { map->update(edit, edit); });
  }
  state.counters["buildings"] = static_cast<double>(world.city.buildings.size());
}
BENCHMARK(draw_city_windows)
    ->Name("map")
    ->Arg(2000)
    ->Arg(6400)
    ->Arg(20'000)
    ->Iterations(1)
    ->Unit(benchmark::kSecond);

}  // namespace
}  // namespace spokecity
