#pragma once

#include "world/base/image.h"

namespace spokecity {

/// What a real camera does to a picture, in this order. The defaults do nothing.
struct CameraResponse {
  double blur = 0;      ///< The standard deviation of the lens's Gaussian spread, in pixels.
  double noise = 0;     ///< The sensor's standard deviation at mid-grey, in 8-bit steps.
  double sharpen = 0;   ///< The amount of an unsharp mask.
  double contrast = 1;  ///< The slope of an S-shaped tone curve at mid-grey.

  /// With each value drawn between that which does nothing and its own.
  CameraResponse drawn(std::uint64_t seed, std::uint64_t frame) const;
};

void apply_response(Image& picture, const CameraResponse& response, std::uint64_t noise_seed);

}  // namespace spokecity
