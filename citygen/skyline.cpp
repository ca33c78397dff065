#include "citygen/skyline.h"

#include <algorithm>

namespace spokecity {
namespace {

/// The offset of each bimodal peak from the middle, as a share of the city's size. The peaks lie
/// north-west and south-east, the way that the correlation makes each narrower.
Vec2 bimodal_shift() {
  return {0.3, -0.3};
}

/// Equation 1 of Call's report, without its density factor. `z` is in standard deviations.
double correlated_bell(const Vec2& z) {
  constexpr double rho = 0.1;
  return std::exp(-(z.squaredNorm() - 2 * rho * z.x() * z.y()) / (2 * (1 - rho * rho)));
}

}  // namespace

Skyline::Skyline(const Box2& bounds, HeightFunction function, double decay, double max_height)
    : bounds_(bounds), function_(function), decay_(decay), max_height_(max_height) {
  if (function != HeightFunction::bimodal) return;
  // The sum of two equal Gaussians peaks on the line between their middles.
  constexpr int steps = 2000;
  const Vec2 shift = bimodal_shift().cwiseProduct(bounds.sizes());
  for (int step = 0; step <= steps; ++step) {
    peak_ = std::max(peak_, unscaled_at(shift * step / steps));
  }
}

double Skyline::unscaled_at(const Vec2& offset) const {
  if (function_ == HeightFunction::exponential) {
    return std::exp(-std::sqrt(decay_ * offset.squaredNorm() / bounds_.volume()));
  }
  const Vec2 z = decay_ * offset.cwiseQuotient(bounds_.sizes());
  if (function_ == HeightFunction::gaussian) return correlated_bell(z);
  const Vec2 shift = decay_ * bimodal_shift();
  return correlated_bell(z - shift) + correlated_bell(z + shift);
}

double Skyline::share_at(const Vec2& point) const {
  return std::min(unscaled_at(point - bounds_.center()) / peak_, 1.0);
}

double Skyline::intensity_at(const Vec2& point) const {
  constexpr std::array<double, 3> powers{3.9, 2.2, 9};
  return std::pow(share_at(point), powers[static_cast<std::size_t>(function_)]);
}

}  // namespace spokecity
