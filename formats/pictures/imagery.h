#pragma once

#include <filesystem>

#include "formats/files/file_io.h"
#include "world/base/image.h"
#include "world/base/progress.h"
#include "world/city.h"

// Orthophotos, warped into the world frame at `origin`.
namespace spokecity {

inline constexpr int largest_imagery_side = 4096;

/// The picture of `bounds` in an orthophoto that a city file names: north at the top, with four
/// channels, matt, and each side a power of two up to `largest_imagery_side`. Gaps take the mean
/// colour of the rest.
Image read_imagery(const std::filesystem::path& path, const Box2& bounds, const LatLon& origin);

/// The side of that orthophoto's pixels in each area, in metres; infinite where it does not reach.
std::vector<double> imagery_pixel_sizes(const std::filesystem::path& path,
                                        const std::vector<Box2>& areas, const LatLon& origin);

struct ImagerySheet {
  Box2 bounds;
  Eigen::Array2i size{0, 0};  ///< In pixels.
};

/// Parts of what `read_imagery` gave as `whole`, at sizes of their own. It uses all cores.
std::vector<Image> read_imagery_sheets(const std::filesystem::path& path,
                                       const std::vector<ImagerySheet>& sheets,
                                       const LatLon& origin, const Image& whole,
                                       const Progress& progress = {});

/// The share of `bounds` that a user's orthophoto, of any format, shows. It notes an alpha band
/// that is not used.
double imagery_cover(const std::filesystem::path& path, const Box2& bounds, const LatLon& origin,
                     Warnings* warnings = nullptr);

/// Whether a city file may name it: it is a plain image that holds its own place on the Earth, and
/// needs no side file.
bool is_plain_imagery(const std::filesystem::path& path);

/// The side file that it needs, or nothing.
std::filesystem::path imagery_side_file(const std::filesystem::path& path);

/// Writes what a user's orthophoto shows of `bounds`, at its own resolution, as a GeoTIFF that is
/// plain imagery. The caller commits the file.
void copy_imagery(const std::filesystem::path& path, const Box2& bounds, const LatLon& origin,
                  StagedFile& file);

}  // namespace spokecity
