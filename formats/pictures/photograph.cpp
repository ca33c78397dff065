#include "formats/pictures/photograph.h"

#include <algorithm>

#include "formats/pictures/raster_colors.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

constexpr double most_photograph_pixels = 200e6;
constexpr int largest_texture_side = 2048;

/// Cameras store pixels as the sensor gave them, and say in Exif, from 1 to 8, which way is up.
Image turned_upright(Image stored, double orientation) {
  if (orientation < 2 || orientation > 8) return stored;
  const bool transposed = orientation >= 5;
  const bool from_right = orientation == 2 || orientation == 3 || orientation >= 7;
  const bool from_bottom =
      orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
  Image upright(transposed ? stored.height : stored.width,
                transposed ? stored.width : stored.height, 4);
  for (int y = 0; y < upright.height; ++y) {
    for (int x = 0; x < upright.width; ++x) {
      const int column = transposed ? y : x;
      const int row = transposed ? x : y;
      std::copy_n(stored.pixel(from_right ? stored.width - 1 - column : column,
                               from_bottom ? stored.height - 1 - row : row),
                  4, upright.pixel(x, y));
    }
  }
  return upright;
}

}  // namespace

Image read_photograph(const std::filesystem::path& path) {
  const GdalScope gdal;
  const GdalDataset source = open_raster(path, NamedBy::city_file);
  const int width = GDALGetRasterXSize(source.get());
  const int height = GDALGetRasterYSize(source.get());
  if (1.0 * width * height > most_photograph_pixels) {
    throw InputError("{}: it has {} by {} pixels and the limit is {} million; make it smaller",
                     path.string(), width, height, most_photograph_pixels / 1e6);
  }
  const double orientation = metadata_number(source.get(), "EXIF_Orientation").value_or(1);
  const ColorView view = color_view_of(source, WhitePoint::full_range, path.string());
  return turned_upright(
      pixels_of(view.dataset, 3, nearest_power_of_two(width, 4, largest_texture_side),
                nearest_power_of_two(height, 4, largest_texture_side), path.string()),
      orientation);
}

}  // namespace spokecity
