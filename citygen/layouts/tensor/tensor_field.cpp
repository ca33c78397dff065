#include "citygen/layouts/tensor/tensor_field.h"

#include <algorithm>

#include "citygen/geometry/slope.h"

namespace spokecity {
namespace {

constexpr double tensor_sample_spacing = 20;

/// The unit tensor of a direction; zero for none.
Vec2 tensor_along(const Vec2& way) {
  const double squared = way.squaredNorm();
  if (squared == 0) return {0, 0};
  return Vec2(way.x() * way.x() - way.y() * way.y(), 2 * way.x() * way.y()) / squared;
}

/// Along the contours, and fading fast where the ground is too level to have any.
Vec2 contour_tensor(const Terrain& terrain, const Vec2& point) {
  const Vec2 gradient = broad_gradient(terrain, point, 60);
  return tensor_along(left_of(gradient)) * std::min(gradient.squaredNorm() / (0.03 * 0.03), 4.0);
}

/// Three rounds of a running mean along rows and columns, which is close to a Gaussian blur.
std::vector<Vec2> blurred_tensors(std::vector<Vec2> samples, Eigen::Array2i counts, int radius) {
  std::vector<Vec2> turned(samples.size());
  for (int pass = 0; pass < 6; ++pass) {
    for (int row = 0; row < counts.y(); ++row) {
      const auto at = [&](int column) -> const Vec2& {
        return samples[row * counts.x() + std::clamp(column, 0, counts.x() - 1)];
      };
      Vec2 sum(0, 0);
      for (int column = -radius; column <= radius; ++column) sum += at(column);
      for (int column = 0; column < counts.x(); ++column) {
        turned[column * counts.y() + row] = sum / (2 * radius + 1);
        sum += at(column + radius + 1) - at(column - radius);
      }
    }
    samples.swap(turned);
    std::swap(counts.x(), counts.y());
  }
  return samples;
}

}  // namespace

TensorField::TensorField(const Box2& bounds, double rotation)
    : corner_(bounds.min()),
      counts_((bounds.sizes() / tensor_sample_spacing).array().cast<int>() + 2),
      samples_(counts_.prod(), 1e-3 * rotation_vector(2 * rotation)) {}

template <typename Tensor>
void TensorField::blend_in(const Vec2& center, double radius, Tensor tensor) {
  const auto sample_near = [&](const Vec2& point) -> Eigen::Array2i {
    return ((point - corner_) / tensor_sample_spacing).array().cast<int>().max(0).min(counts_ - 1);
  };
  const Box2 reach = grown(Box2(center), 3.2 * radius + tensor_sample_spacing);
  const Eigen::Array2i first = sample_near(reach.min());
  const Eigen::Array2i last = sample_near(reach.max());
  for (int row = first.y(); row <= last.y(); ++row) {
    for (int column = first.x(); column <= last.x(); ++column) {
      const Vec2 point = corner_ + tensor_sample_spacing * Vec2(column, row);
      const double weight = std::exp(-(point - center).squaredNorm() / (radius * radius));
      samples_[row * counts_.x() + column] += weight * tensor(point, row * counts_.x() + column);
    }
  }
}

void TensorField::trace_contours(const Terrain& terrain) {
  contours_.reserve(samples_.size());
  for (int row = 0; row < counts_.y(); ++row) {
    for (int column = 0; column < counts_.x(); ++column) {
      contours_.push_back(
          contour_tensor(terrain, corner_ + tensor_sample_spacing * Vec2(column, row)));
    }
  }
  // Streets cannot follow every bank and ditch, and on a plain they follow the hills round it.
  const std::vector<Vec2> broad = blurred_tensors(contours_, counts_, 20);
  contours_ = blurred_tensors(std::move(contours_), counts_, 5);
  for (std::size_t i = 0; i < broad.size(); ++i) contours_[i] = (contours_[i] + broad[i]) / 2;
}

void TensorField::add(const BasisField& field, const Terrain& terrain) {
  // A radial field cancels a grid on two sides of its centre, so it must be the stronger to show.
  constexpr double radial_weight = 6;
  Vec2 grid = rotation_vector(2 * field.rotation);
  if (field.kind == FieldKind::contour && contours_.empty()) trace_contours(terrain);
  blend_in(field.center, field.radius, [&](const Vec2& point, int sample) -> Vec2 {
    if (field.kind == FieldKind::grid) return grid;
    if (field.kind == FieldKind::contour) return contours_[sample];
    return radial_weight * tensor_along(left_of(point - field.center));
  });
}

void TensorField::align_with(const Polyline& line) {
  constexpr double spacing = 40;
  const int count = static_cast<int>(length_of(line) / spacing);
  std::vector<std::pair<Vec2, Vec2>> tensors;
  tensors.reserve(count);
  for (int i = 0; i < count; ++i) {
    const Station station = station_at(line, (i + 0.5) * spacing);
    // Align with the line whichever eigenvector, major or minor, is already closer to it.
    const Vec2 tensor = tensor_along(station.direction);
    tensors.emplace_back(station.point, tensor * tensor.dot(tensor_at(station.point).normalized()));
  }
  for (const auto& one : tensors) {
    blend_in(one.first, 110,
             [&](const Vec2& /*point*/, int /*sample*/) -> Vec2 { return 1.5 * one.second; });
  }
}

Vec2 TensorField::tensor_at(const Vec2& point) const {
  const Eigen::Array2d place = ((point - corner_) / tensor_sample_spacing).array();
  const Eigen::Array2i cell = place.cast<int>().max(0).min(counts_ - 2);
  const Eigen::Array2d within = (place - cell.cast<double>()).max(0).min(1);
  const auto along_row = [&](int row) -> Vec2 {
    const Vec2* west = &samples_[row * counts_.x() + cell.x()];
    return west[0] + within.x() * (west[1] - west[0]);
  };
  return (1 - within.y()) * along_row(cell.y()) + within.y() * along_row(cell.y() + 1);
}

Vec2 TensorField::direction_at(const Vec2& point, int family, const Vec2& heading) const {
  const Vec2 tensor = tensor_at(point);
  if (tensor.norm() < 1e-6) return {0, 0};
  const Vec2 way = rotation_vector(rotation_of(tensor) / 2 + family * pi / 2);
  return way.dot(heading) < 0 ? Vec2(-way) : way;
}

Vec2 TensorField::step_from(const Vec2& point, int family, const Vec2& heading,
                            double length) const {
  const Vec2 k1 = direction_at(point, family, heading);
  const Vec2 k2 = direction_at(point + length / 2 * k1, family, k1);
  const Vec2 k3 = direction_at(point + length / 2 * k2, family, k1);
  const Vec2 k4 = direction_at(point + length * k3, family, k1);
  return length / 6 * (k1 + 2 * k2 + 2 * k3 + k4);
}

}  // namespace spokecity
