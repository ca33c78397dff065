// The ground for a 2 km city from a 20,000-pixel-square GeoTIFF, against a 400-pixel one with the
// same 10 m pixels. Both are written first, which takes a few seconds.

#include <benchmark/benchmark.h>

#include "formats/gdal/gdal_access.h"
#include "pipeline/cities/ground.h"
#include "tests/support/scratch_folder.h"
#include "world/base/noise.h"

namespace spokecity {
namespace {

/// Rolling ground in compressed tiles, centred on 46.9 N, 117 W.
void write_rolling_raster(const std::filesystem::path& path, int side) {
  constexpr int tile = 256;
  std::vector<std::int16_t> heights;
  for (int row = 0; row < tile; ++row) {
    for (int column = 0; column < tile; ++column) {
      heights.push_back(static_cast<std::int16_t>(
          500 + 30 * fractal_noise(1, column / 128.0, row / 128.0, 3, 2)));
    }
  }
  const GdalCrs crs = crs_from_text("EPSG:32611");
  const std::array<const char*, 4> options{"TILED=YES", "COMPRESS=DEFLATE", "ZLEVEL=1", nullptr};
  GdalDataset dataset(GDALCreate(GDALGetDriverByName("GTiff"), path.c_str(), side, side, 1,
                                 GDT_Int16, options.data()));
  std::array<double, 6> terms{500'000 - 5.0 * side, 10, 0, 5'194'050 + 5.0 * side, 0, -10};
  GDALSetGeoTransform(dataset.get(), terms.data());
  GDALSetSpatialRef(dataset.get(), crs.get());
  for (int row = 0; row * tile < side; ++row) {
    for (int column = 0; column * tile < side; ++column) {
      if (GDALWriteBlock(GDALGetRasterBand(dataset.get(), 1), column, row, heights.data()) !=
          CE_None) {
        fail_in_gdal(path.string());
      }
    }
  }
  finish_dataset(std::move(dataset), path.string());
}

/// The arguments are the raster's side in pixels, and 1 if the origin is given.
void ground_from_raster(benchmark::State& state) {
  static const ScratchFolder folder;
  const auto side = static_cast<int>(state.range(0));
  const std::filesystem::path raster = folder / (std::to_string(side) + ".tif");
  if (!exists(raster)) write_rolling_raster(raster, side);
  GroundOptions options{.terrain = {raster}};
  if (state.range(1) == 1) options.origin = LatLon{46.9, -117};
  for ([[maybe_unused]] const auto run : state) {
    Warnings warnings;
    benchmark::DoNotOptimize(
        make_ground(options, Box2(Vec2(-1000, -1000), Vec2(1000, 1000)), 1, warnings));
  }
}
BENCHMARK(ground_from_raster)
    ->Name("terrain")
    ->ArgsProduct({{400, 20'000}, {1, 0}})
    ->ArgNames({"pixels", "origin"})
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace spokecity
