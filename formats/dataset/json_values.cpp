#include "formats/dataset/json_values.h"

#include <fmt/format.h>

namespace spokecity {
namespace {

double to_nine_decimals(double value) {
  return std::round(value * 1e9) / 1e9 + 0.0;
}

}  // namespace

std::string number_json(double value) {
  return fmt::format("{}", to_nine_decimals(value));
}

std::string heading_json(double heading) {
  const double compass = degrees(heading_of(heading_vector(heading)));
  return number_json(to_nine_decimals(compass) < 360 ? compass : 0);
}

std::string vector_json(const Vec3& vector) {
  return fmt::format("[{},{},{}]", number_json(vector.x()), number_json(vector.y()),
                     number_json(vector.z()));
}

std::string matrix_json(const Eigen::MatrixXd& matrix) {
  std::string text = "[";
  for (int row = 0; row < matrix.rows(); ++row) {
    for (int column = 0; column < matrix.cols(); ++column) {
      text.append(column == 0 ? "[" : ",").append(number_json(matrix(row, column)));
    }
    text += row + 1 < matrix.rows() ? "]," : "]]";
  }
  return text;
}

std::string box_json(const std::optional<PixelBox>& box) {
  return box ? fmt::format("[{},{},{},{}]", box->left, box->top, box->width, box->height) : "null";
}

std::string camera_matrix_json(const Intrinsics& intrinsics) {
  Eigen::Matrix3d matrix;
  matrix << intrinsics.fx, 0, intrinsics.cx, 0, intrinsics.fy, intrinsics.cy, 0, 0, 1;
  return matrix_json(matrix);
}

}  // namespace spokecity
