#pragma once

#include <optional>
#include <string>

#include "world/intrinsics.h"
#include "world/sensor_frame.h"

// Values as every JSON file of a dataset writes them. Numbers are rounded to nine decimals, which
// hides the last bit of a sine: 1e-17 reads as 0.
namespace spokecity {

std::string number_json(double value);

/// In degrees, within [0, 360).
std::string heading_json(double heading);

std::string vector_json(const Vec3& vector);

/// A list of rows.
std::string matrix_json(const Eigen::MatrixXd& matrix);

/// The camera matrix, K.
std::string camera_matrix_json(const Intrinsics& intrinsics);

/// `[left, top, width, height]`, or `null`.
std::string box_json(const std::optional<PixelBox>& box);

}  // namespace spokecity
