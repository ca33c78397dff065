#pragma once

#include <vector>

#include "world/base/text_values.h"

// OpenCV's camera models. The axes are x right, y down and z forward, and pixel centres are at
// whole coordinates, so the image spans -0.5 to width - 0.5.
namespace spokecity {

/// A fisheye's radius follows the angle from its axis, as in `cv::fisheye`. An equirectangular
/// image's column follows the longitude and its row the latitude.
enum class LensModel { pinhole, fisheye, equirectangular };
inline constexpr Names<3> lens_model_names{"pinhole", "fisheye", "equirectangular"};

/// Radial (k) and tangential (p) coefficients. Only a fisheye has k4, and it has no p.
struct Distortion {
  double k1 = 0;
  double k2 = 0;
  double p1 = 0;
  double p2 = 0;
  double k3 = 0;
  double k4 = 0;

  bool operator==(const Distortion&) const = default;
};

/// In pixels.
struct Intrinsics {
  int width = 0;
  int height = 0;
  double fx = 0;
  double fy = 0;
  double cx = 0;
  double cy = 0;
  Distortion distortion;
  LensModel model = LensModel::pinhole;

  bool distorted() const { return distortion != Distortion{}; }

  /// Whether it can see behind itself. Its rays are then of unit length, and its depth is a range.
  bool is_wide() const { return model != LensModel::pinhole; }

  /// In the order that OpenCV has for the model.
  std::vector<double> coefficients() const {
    const auto& [k1, k2, p1, p2, k3, k4] = distortion;
    return model == LensModel::fisheye ? std::vector{k1, k2, k3, k4}
                                       : std::vector{k1, k2, p1, p2, k3};
  }
};

}  // namespace spokecity
