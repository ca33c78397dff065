#pragma once

#include <filesystem>

#include "world/base/image.h"

namespace spokecity {

/// A local PNG, JPEG or TIFF as a matt texture: upright, with four channels, and each side the
/// nearest power of two up to 2,048.
Image read_photograph(const std::filesystem::path& path);

}  // namespace spokecity
