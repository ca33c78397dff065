#include "citygen/land/landforms.h"

#include "world/base/noise.h"
#include "world/base/random.h"

namespace spokecity {

Landforms::Landforms(std::uint64_t seed, const Vec2& size) : seed_(seed) {
  Random random(seed, "landforms");
  const auto place = [&]() -> Vec2 {
    const double east = random.uniform(-0.5, 0.5);
    return Vec2(east, random.uniform(-0.5, 0.5)).cwiseProduct(size);
  };
  slope_ = rotation_vector(random.uniform(0, 2 * pi));
  slope_ *= random.uniform(0.5, 1.2) / size.maxCoeff();
  cone_center_ = 0.5 * place();
  cone_steepness_ = random.uniform(-0.3, 1.2) / size.maxCoeff();
  constexpr int count = 24;
  hills_.reserve(count);
  for (int hill = 0; hill < count; ++hill) {
    hills_.push_back({place(), random.uniform(0.1, 0.3), random.uniform(-0.12, 0.26)});
  }
}

double Landforms::height_at(const Vec2& place) const {
  // Domain warping hides that the forms are circles and straight lines.
  const Vec2 bent =
      place + 0.13 * Vec2(fractal_noise(seed_ + 1, 2.5 * place.x(), 2.5 * place.y(), 3),
                          fractal_noise(seed_ + 2, 2.5 * place.x(), 2.5 * place.y(), 3));
  double height = slope_.dot(bent) - cone_steepness_ * (bent - cone_center_).norm();
  for (const Hill& hill : hills_) {
    const double inside = 1 - (bent - hill.center).squaredNorm() / (hill.radius * hill.radius);
    if (inside > 0) height += hill.height * inside * inside;
  }
  return height + 0.34 * fractal_noise(seed_, 5.3 * place.x() + 0.4, 5.3 * place.y() + 0.7, 4);
}

}  // namespace spokecity
