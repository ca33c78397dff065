#pragma once

#include <span>
#include <string>

#include "world/base/color.h"
#include "world/base/image.h"

// Images as the bytes of a file. All are thread-safe, and want an image of at least one pixel.
namespace spokecity {

/// `fast` is for the frames of a dataset; `small` takes about five times as long.
enum class PngEffort { fast, small };

/// Grey, RGB or RGBA, for 1, 3 or 4 channels.
std::string encode_png(const Image& image, PngEffort effort = PngEffort::small);

/// One channel of indices into a palette of at most 256 colours.
std::string encode_png(const Image& indices, std::span<const Color> palette,
                       PngEffort effort = PngEffort::small);

/// A PNG as a `data:` URL.
std::string png_data_url(const Image& image);

/// Grey or colour; a fourth channel is dropped. `quality` is from 1 to 100, and from 90 upwards
/// colour keeps its full resolution.
std::string encode_jpeg(const Image& image, int quality = 90);

}  // namespace spokecity
