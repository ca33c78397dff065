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

std::vector<float> sample_of_band(GDALRasterBandH band, const std::string& name) {
  constexpr int side = 128;
  std::vector<float> sample(side * side);
  if (GDALRasterIO(band, GF_Read, 0, 0, GDALGetRasterBandXSize(band), GDALGetRasterBandYSize(band),
                   sample.data(), side, side, GDT_Float32, 0, 0) != CE_None) {
    fail_in_gdal(name + ": cannot read its pixels; give a whole image");
  }
  return sample;
}

/// The value that one in 200 of a sample of the pixels exceeds; 0 if there is no data.
double bright_value_of(GDALDatasetH source, const std::string& name) {
  std::vector<float> values;
  for (const int number : color_bands_of(source)) {
    GDALRasterBandH band = GDALGetRasterBand(source, number);
    const std::vector<float> sample = sample_of_band(band, name);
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

/// 0 if there is none.
int alpha_band_of(GDALDatasetH source) {
  for (int band = GDALGetRasterCount(source); band > 1; --band) {
    if (GDALGetRasterColorInterpretation(GDALGetRasterBand(source, band)) == GCI_AlphaBand) {
      return band;
    }
  }
  return 0;
}

/// What stands for opaque in a band that is marked as alpha: 255 in many a band of 16 bits. Nothing
/// if few of its pixels share its greatest value, as in near infrared, which GDAL marks as alpha
/// when it is the fourth band of bytes.
std::optional<double> opaque_value_of(GDALRasterBandH band, const std::string& name) {
  std::vector<float> shown = sample_of_band(band, name);
  std::erase_if(shown, [](float value) { return !(value > 0 && std::isfinite(value)); });
  if (shown.empty()) return 255;
  const double most = std::ranges::max(shown);
  const auto opaque =
      std::ranges::count_if(shown, [&](float value) { return value > 0.99 * most; });
  // Soft edges may take up much of a true alpha band, which then has all its bits set within them.
  const bool all_bits = most == 1 || (most >= 255 && std::exp2(std::ilogb(most + 1)) == most + 1);
  if (static_cast<double>(opaque) < (all_bits ? 0.3 : 0.95) * shown.size()) return std::nullopt;
  return most;
}

// A mask is passed on as a mask. As a band, with `-b mask`, it makes GDAL 3.6 free a source that
// has overviews twice.
constexpr std::string_view gaps_by_mask = " -mask mask,1 -a_nodata none";

bool has_mask_of_its_own(GDALRasterBandH band) {
  return (GDALGetMaskFlags(band) & (GMF_ALL_VALID | GMF_ALPHA | GMF_NODATA)) == 0;
}

/// gdal_translate's arguments for a source that has no palette.
std::string band_arguments(GDALDatasetH source, WhitePoint white, const std::string& name,
                           ColorView& view) {
  const double white_value = white_value_of(source, white, name);
  const std::array<int, 3> bands = color_bands_of(source);
  std::string arguments;
  for (int channel = 1; channel <= 3; ++channel) {
    arguments += fmt::format(" -b {}", bands[channel - 1]);
    if (white_value != 255) arguments += fmt::format(" -scale_{} 0 {} 0 255", channel, white_value);
  }
  GDALRasterBandH first = GDALGetRasterBand(source, 1);
  if ((GDALGetMaskFlags(first) & GMF_NODATA) != 0) {
    // A no-data value marks a gap only where all three bands hold it, which no one mask tells.
    const bool keeps_no_data = white_value == 255 && GDALGetRasterDataType(first) == GDT_Byte &&
                               GDALGetMaskFlags(first) == GMF_NODATA;
    return arguments.append(keeps_no_data ? "" : gaps_by_mask);
  }
  if (has_mask_of_its_own(first)) return arguments.append(gaps_by_mask);
  arguments += " -mask none -a_nodata none";
  const int alpha = alpha_band_of(source);
  if (alpha == 0) return arguments;
  const auto opaque = opaque_value_of(GDALGetRasterBand(source, alpha), name);
  if (!opaque) {
    view.false_alpha_band = alpha;
    return arguments;
  }
  // With one band scaled, all must be.
  for (int channel = 1; white_value == 255 && *opaque != 255 && channel <= 3; ++channel) {
    arguments += fmt::format(" -scale_{} 0 255 0 255", channel);
  }
  if (white_value != 255 || *opaque != 255)
    arguments += fmt::format(" -scale_4 0 {} 0 255", *opaque);
  return arguments + fmt::format(" -b {}", alpha);
}

}  // namespace

ColorView color_view_of(const GdalDataset& source, WhitePoint white, const std::string& name) {
  GDALRasterBandH first = GDALGetRasterBand(source.get(), 1);
  ColorView view;
  std::string arguments = "-of VRT -ot Byte";
  if (GDALGetRasterColorTable(first) == nullptr) {
    arguments += band_arguments(source.get(), white, name, view);
  } else if (has_mask_of_its_own(first)) {
    arguments.append(" -b 1 -expand rgb").append(gaps_by_mask);
  } else {
    arguments += " -b 1 -expand rgba -a_nodata none";
  }
  CPLStringList words(CSLTokenizeString(arguments.c_str()));
  const std::unique_ptr<GDALTranslateOptions, decltype(&GDALTranslateOptionsFree)> options(
      GDALTranslateOptionsNew(words.List(), nullptr), GDALTranslateOptionsFree);
  view.dataset.reset(GDALTranslate("", source.get(), options.get(), nullptr));
  if (!view.dataset) {
    fail_in_gdal(name + ": cannot read it as colours; give an RGB, grey or palette image");
  }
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
