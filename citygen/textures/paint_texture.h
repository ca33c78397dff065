#pragma once

#include <string_view>

#include "world/base/image.h"
#include "world/meshing/texture_catalogue.h"

namespace spokecity {

/// The image of the texture `name`, which must be in `built_in`, the built-in catalogue: that gives
/// its size, bays and floors. It has four channels, each side is a power of two, it tiles without a
/// seam and it is the same at every call. Thread-safe.
Image paint_texture(std::string_view name, const TextureCatalogue& built_in);

}  // namespace spokecity
