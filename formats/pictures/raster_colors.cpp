#include "formats/pictures/raster_colors.h"

#include <cpl_string.h>
#include <fmt/format.h>
#include <gdal_utils.h>

#include <algorithm>
#include <array>

namespace spokecity {
namespace {

/// The numbers of the red, green and blue bands.
std::array<int, 3> color_bands_of(GDALDatasetH source) {
  const int count = GDALGetRasterCount(source);
  std::array<int, 3> bands{1, count < 3 ? 1 : 2, count < 3 ? 1 : 3};
  for (int band = 1; band <= count; ++band) {
    const int meaning = GDALGetRasterColorInterpretation(GDALGetRasterBand(source, band));
    if (meaning >= GCI_RedBand && meaning <= GCI_BlueBand) bands[meaning - GCI_RedBand] = band;
  }
  return bands;
}

/// The value that one in 200 of a sample of the pixels exceeds; 0 if there is no data.
double bright_value_of(GDALDatasetH source, const std::string& name) {
  constexpr int side = 128;
  std::vector<float> values;
  for (const int number : color_bands_of(source)) {
    GDALRasterBandH band = GDALGetRasterBand(source, number);
    std::vector<float> sample(side * side);
    if (GDALRasterIO(band, GF_Read, 0, 0, GDALGetRasterXSize(source), GDALGetRasterYSize(source),
                     sample.data(), side, side, GDT_Float32, 0, 0) != CE_None) {
      fail_in_gdal(name + ": cannot read its pixels; give a whole image");
    }
    int has_no_data = 0;
    const auto no_data = static_cast<float>(GDALGetRasterNoDataValue(band, &has_no_data));
    std::ranges::copy_if(sample, std::back_inserter(values), [&](float value) {
      return std::isfinite(value) && (has_no_data == 0 || value != no_data);
    });
  }
  if (values.empty()) return 0;
  const auto bright = values.begin() + static_cast<std::ptrdiff_t>(values.size() * 199 / 200);
  std::ranges::nth_element(values, bright);
  return *bright;
}

double white_value_of(GDALDatasetH source, WhitePoint white, const std::string& name) {
  GDALRasterBandH band = GDALGetRasterBand(source, 1);
  const GDALDataType type = GDALGetRasterDataType(band);
  const double bits =
      metadata_number(band, "NBITS", "IMAGE_STRUCTURE").value_or(GDALGetDataTypeSizeBits(type));
  const double full = GDALDataTypeIsFloating(type) != 0 ? 1 : std::exp2(bits) - 1;
  if (type == GDT_Byte || (type == GDT_UInt16 && white == WhitePoint::full_range)) return full;
  const double bright = bright_value_of(source, name);
  return bright <= 0 || (bright > full / 2 && bright <= full) ? full : bright;
}

}  // namespace

GdalDataset color_view_of(const GdalDataset& source, WhitePoint white, const std::string& name) {
  GDALRasterBandH first = GDALGetRasterBand(source.get(), 1);
  std::string arguments = "-of VRT -ot Byte";
  if (GDALGetRasterColorTable(first) != nullptr) {
    arguments += " -b 1 -expand rgba -a_nodata none";
  } else {
    const double white_value = white_value_of(source.get(), white, name);
    const std::array<int, 3> bands = color_bands_of(source.get());
    for (int channel = 1; channel <= 3; ++channel) {
      arguments += fmt::format(" -b {}", bands[channel - 1]);
      if (white_value != 255)
        arguments += fmt::format(" -scale_{} 0 {} 0 255", channel, white_value);
    }
    // A no-data value marks a gap only where all three bands hold it, which no one mask tells.
    const bool keeps_no_data = white_value == 255 && (GDALGetMaskFlags(first) & GMF_NODATA) != 0;
    if (!keeps_no_data) {
      if (white_value != 255) arguments += " -scale_4 0 255 0 255";
      arguments += " -b mask -a_nodata none";
    }
  }
  CPLStringList words(CSLTokenizeString(arguments.c_str()));
  const std::unique_ptr<GDALTranslateOptions, decltype(&GDALTranslateOptionsFree)> options(
      GDALTranslateOptionsNew(words.List(), nullptr), GDALTranslateOptionsFree);
  GdalDataset view(GDALTranslate("", source.get(), options.get(), nullptr));
  if (!view) fail_in_gdal(name + ": cannot read it as colours; give an RGB, grey or palette image");
  return view;
}

Image pixels_of(const GdalDataset& dataset, int bands, int width, int height,
                const std::string& name) {
  Image image(width, height, 4);
  GDALRasterIOExtraArg resampling;
  INIT_RASTERIO_EXTRA_ARG(resampling);
  resampling.eResampleAlg = GRIORA_Bilinear;
  if (GDALDatasetRasterIOEx(dataset.get(), GF_Read, 0, 0, GDALGetRasterXSize(dataset.get()),
                            GDALGetRasterYSize(dataset.get()), image.bytes.data(), width, height,
                            GDT_Byte, bands, nullptr, 4, GSpacing{4} * width, 1,
                            &resampling) != CE_None) {
    fail_in_gdal(name + ": cannot read its pixels; give a whole image");
  }
  return image;
}

int nearest_power_of_two(double pixels, int least, int most) {
  return 1 << std::lround(std::log2(std::clamp<double>(pixels, least, most)));
}

}  // namespace spokecity
