#pragma once

#include "formats/gdal/gdal_access.h"
#include "world/base/image.h"

// Any raster as eight-bit colour, for the sources of this folder alone.
namespace spokecity {

/// What stands for white in a raster of more than eight bits.
enum class WhitePoint {
  full_range,  ///< The greatest value that its type holds, as in a photograph.
  brightest    ///< Its brightest pixels, where they fall far short of that, as in a survey's data.
};

struct ColorView {
  /// Red, green and blue bytes, with a fourth band, a mask or a no-data value to mark the gaps.
  GdalDataset dataset;
  int false_alpha_band = 0;  ///< The source's, if one is marked as alpha and holds a picture.
};

/// Of a colour, grey or palette raster. It reads from `source`, which must outlive it.
ColorView color_view_of(const GdalDataset& source, WhitePoint white, const std::string& name);

/// The first `bands` bands of a dataset, resampled into as many channels of four.
Image pixels_of(const GdalDataset& dataset, int bands, int width, int height,
                const std::string& name);

/// The power of two nearest to `pixels` from `least` to `most`, which are powers of two.
int nearest_power_of_two(double pixels, int least, int most);

}  // namespace spokecity
