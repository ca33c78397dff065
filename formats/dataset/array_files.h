#pragma once

#include <span>
#include <string>

#include "world/sensor_frame.h"

// A frame's arrays as the bytes of files.
namespace spokecity {

/// NumPy's `.npy`, version 1.0. With one channel the shape is (height, width).
std::string encode_npy(std::span<const float> values, int height, int width, int channels);

/// Binary PLY with the properties x, y, z, intensity, ring, class and instance, and for a scan that
/// takes time, time.
std::string encode_ply(const LidarScan& scan);

/// Each pixel's id is R + 256 G + 65536 B.
Image instance_image(const CameraView& view);

}  // namespace spokecity
