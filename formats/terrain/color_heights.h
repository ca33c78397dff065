#pragma once

#include <cstdint>

#include "formats/gdal/gdal_access.h"
#include "world/base/text_values.h"

// Heights that web maps pack into three bands of bytes. Private to this folder.
namespace spokecity {

enum class HeightEncoding { first_band, terrain_rgb, terrarium };
inline constexpr Names<3> height_encoding_names{"the first band", "Terrain-RGB", "Terrarium"};

/// No file declares it, but the two use ranges of red that do not meet, and a sample of a
/// photograph is smooth ground in neither. Throws InputError for a colour picture.
HeightEncoding height_encoding_of(const GdalDataset& raster, const std::string& name);

/// In metres, from red, green and blue. NaN for black, and for a height that is not on Earth.
double height_of_color(HeightEncoding encoding, const std::uint8_t* color);

}  // namespace spokecity
