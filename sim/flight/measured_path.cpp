#include "sim/flight/measured_path.h"

#include <algorithm>

#include "world/base/input_error.h"

namespace spokecity {

MeasuredPath::MeasuredPath(const Path& path) {
  for (const Vec3& point : path) {
    const double step = points_.empty() ? 0 : (point - points_.back()).norm();
    if (!points_.empty() && step < 1e-6) continue;
    distances_.push_back(points_.empty() ? 0 : distances_.back() + step);
    points_.push_back(point);
  }
  if (points_.size() < 2)
    throw InputError("the path has no length; give two different points or more");
}

std::size_t MeasuredPath::segment_at(double distance) const {
  const auto after = std::upper_bound(distances_.begin() + 1, distances_.end() - 1, distance);
  return static_cast<std::size_t>(after - distances_.begin()) - 1;
}

Vec3 MeasuredPath::direction_of(std::size_t segment) const {
  return (points_[segment + 1] - points_[segment]).normalized();
}

Vec3 MeasuredPath::point_at(double distance) const {
  const std::size_t segment = segment_at(distance);
  return points_[segment] + direction_of(segment) * (distance - distances_[segment]);
}

double MeasuredPath::nearest_between(const Vec3& point, double from, double to) const {
  from = std::clamp(from, 0.0, length());
  to = std::clamp(to, from, length());
  double best = from;
  double least = std::numeric_limits<double>::infinity();
  const std::size_t last = segment_at(to);
  for (std::size_t segment = segment_at(from); segment <= last; ++segment) {
    const double start = distances_[segment];
    const Vec3 direction = direction_of(segment);
    const double along = std::clamp(start + direction.dot(point - points_[segment]),
                                    std::max(from, start), std::min(to, distances_[segment + 1]));
    const double squared = (points_[segment] + direction * (along - start) - point).squaredNorm();
    // Where a path doubles back on itself, a tie goes to the earlier segment.
    if (squared < least - 1e-9) std::tie(least, best) = std::pair(squared, along);
  }
  return best;
}

double MeasuredPath::error_near(const Vec3& point, double distance, double window) const {
  return (point_at(nearest_between(point, distance - window, distance + window)) - point).norm();
}

}  // namespace spokecity
