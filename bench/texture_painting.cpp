#include <benchmark/benchmark.h>

#include "citygen/textures/paint_texture.h"
#include "formats/city/catalogue_file.h"

namespace spokecity {
namespace {

/// Every built-in texture on one core: the most that a view or a render can pay.
void paint_whole_catalogue(benchmark::State& state) {
  const TextureCatalogue& catalogue = built_in_catalogue();
  double pixels = 0;
  for ([[maybe_unused]] const auto run : state) {
    pixels = 0;
    for (const TextureEntry& entry : catalogue.entries) {
      const Image image = paint_texture(entry.name, catalogue);
      pixels += image.width * image.height;
    }
  }
  state.counters["textures"] = static_cast<double>(catalogue.entries.size());
  state.counters["megapixels"] = pixels / 1e6;
}
BENCHMARK(paint_whole_catalogue)->Name("textures")->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace spokecity
