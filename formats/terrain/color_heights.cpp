#include "formats/terrain/color_heights.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "formats/terrain/elevation_source.h"

namespace spokecity {
namespace {

using BandTriple = std::array<float, 3>;

/// Short runs of pixels from all over the raster, and so an even number of neighbours in pairs.
std::vector<BandTriple> sample_of_colors(const GdalDataset& raster, const std::string& name) {
  constexpr int stations = 7;
  const int width = GDALGetRasterXSize(raster.get());
  const int height = GDALGetRasterYSize(raster.get());
  const int run = std::min(width, 32) / 2 * 2;
  std::vector<BandTriple> sample(static_cast<std::size_t>(run) * stations * stations);
  for (int i = 0; run > 0 && i < stations * stations; ++i) {
    const int row = i / stations;
    const auto x = static_cast<int>((width - run) * (i % stations + 0.5) / stations);
    const auto y = static_cast<int>(height * (row + 0.5) / stations);
    if (GDALDatasetRasterIO(raster.get(), GF_Read, x, y, run, 1, &sample[i * run], run, 1,
                            GDT_Float32, 3, nullptr, sizeof(BandTriple), 0,
                            sizeof(float)) != CE_None) {
      fail_in_gdal(name +
                   ": cannot read its heights; it is cut short or damaged, so copy it again");
    }
  }
  return sample;
}

bool is_grey_triple(const BandTriple& color) {
  return color[0] == color[1] && color[1] == color[2];
}

bool holds_bytes(const BandTriple& color) {
  return std::ranges::all_of(
      color, [](float value) { return value >= 0 && value <= 255 && value == std::floor(value); });
}

bool is_ground_in(HeightEncoding encoding, const std::vector<BandTriple>& sample) {
  // One step of red is 256 m in Terrarium, and far more in Terrain-RGB.
  constexpr double steepest_step = 200;
  constexpr double lowest_land = -500;
  const auto height = [&](const BandTriple& color) {
    std::array<std::uint8_t, 3> bytes{};
    std::ranges::copy(color, bytes.begin());
    return height_of_color(encoding, bytes.data());
  };
  const auto is_gap = [](const BandTriple& color) {
    return is_grey_triple(color) && (color[0] == 0 || color[0] == 255);
  };
  int pairs = 0;
  int impossible = 0;
  int rough = 0;
  bool land = false;
  for (std::size_t i = 0; i < sample.size(); i += 2) {
    if (is_gap(sample[i]) || is_gap(sample[i + 1])) continue;
    const double step = std::abs(height(sample[i]) - height(sample[i + 1]));
    ++pairs;
    impossible += std::isnan(step) ? 1 : 0;
    rough += step > steepest_step ? 1 : 0;
    land |= height(sample[i]) > lowest_land;
  }
  // Other packings that count up from 0 would pass for an ocean's floor in Terrain-RGB.
  return pairs > 0 && 100 * impossible <= pairs && 10 * rough <= pairs &&
         (land || encoding == HeightEncoding::terrarium);
}

bool has_lossy_colors(const GdalDataset& raster) {
  const char* method = GDALGetMetadataItem(raster.get(), "COMPRESSION", "IMAGE_STRUCTURE");
  return driver_name_of(raster) == "JPEG" ||
         (method != nullptr && std::string_view(method).ends_with("JPEG"));
}

}  // namespace

HeightEncoding height_encoding_of(const GdalDataset& raster, const std::string& name) {
  using enum HeightEncoding;
  GDALRasterBandH band = GDALGetRasterBand(raster.get(), 1);
  const bool bytes = GDALGetRasterDataType(band) == GDT_Byte;
  const bool red = GDALGetRasterColorInterpretation(band) == GCI_RedBand;
  bool is_picture = red && bytes;
  if (GDALGetRasterCount(raster.get()) >= 3) {
    const std::vector<BandTriple> sample = sample_of_colors(raster, name);
    const bool grey = std::ranges::all_of(sample, is_grey_triple);
    if (!grey && std::ranges::all_of(sample, holds_bytes) && !has_lossy_colors(raster)) {
      if (is_ground_in(terrain_rgb, sample)) return terrain_rgb;
      if (is_ground_in(terrarium, sample)) return terrarium;
    }
    is_picture |= !grey && (red || bytes);
  }
  if (!is_picture) return first_band;
  throw InputError(
      "{}: this is a colour picture; give a raster with one band of heights, or Terrain-RGB or "
      "Terrarium without lossy compression",
      name);
}

double height_of_color(HeightEncoding encoding, const std::uint8_t* color) {
  const int packed = color[0] << 16 | color[1] << 8 | color[2];
  const double height =
      encoding == HeightEncoding::terrain_rgb ? packed / 10.0 - 10'000 : packed / 256.0 - 32'768;
  return packed != 0 && height >= lowest_elevation && height <= highest_elevation ? height : NAN;
}

}  // namespace spokecity
