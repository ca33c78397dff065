#pragma once

#include "formats/dataset/layout.h"
#include "world/sensor_frame.h"

// A visual-inertial sequence in the layout of the EuRoC MAV datasets, with Kalibr's calibration.
// The IMU has the body's axes and place.
namespace spokecity {

/// A PNG in 8-bit grey.
std::string euroc_picture(const CameraView& view);

/// All but the pictures. The spec has a flight and a stereo pair.
void write_euroc(const std::filesystem::path& folder, const DatasetSpec& spec);

}  // namespace spokecity
