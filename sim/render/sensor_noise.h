#pragma once

#include "world/base/image.h"

namespace spokecity {

/// Shot noise, whose variance grows with the light, over a floor of read noise. `spread` is the
/// standard deviation at mid-grey, in 8-bit steps.
void add_sensor_noise(Image& picture, double spread, std::uint64_t seed);

}  // namespace spokecity
