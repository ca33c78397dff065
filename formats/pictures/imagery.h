#pragma once

#include <filesystem>

#include "formats/files/file_io.h"
#include "world/base/image.h"
#include "world/city.h"

// Orthophotos, warped into the world frame at `origin`.
namespace spokecity {

/// The picture of `bounds` in an orthophoto that a city file names: north at the top, with four
/// channels, matt, and each side a power of two. Gaps take the mean colour of the rest.
Image read_imagery(const std::filesystem::path& path, const Box2& bounds, const LatLon& origin);

/// The share of `bounds` that a user's orthophoto, of any format, shows.
double imagery_cover(const std::filesystem::path& path, const Box2& bounds, const LatLon& origin);

/// Whether a city file may name it: it is a plain image that holds its own place on the Earth.
bool is_plain_imagery(const std::filesystem::path& path);

/// Writes the picture of `bounds` in a user's orthophoto as a GeoTIFF that is plain imagery. The
/// caller commits the file.
void copy_imagery(const std::filesystem::path& path, const Box2& bounds, const LatLon& origin,
                  StagedFile& file);

}  // namespace spokecity
