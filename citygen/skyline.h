#pragma once

#include "world/base/text_values.h"
#include "world/geometry/vectors.h"

namespace spokecity {

enum class HeightFunction { gaussian, exponential, bimodal };
inline constexpr Names<3> height_function_names{"gaussian", "exponential", "bimodal"};

/// The report's Table 1.
constexpr double default_height_decay(HeightFunction function) {
  return function == HeightFunction::exponential ? 8 : 3;
}

/// The report's three height functions over a city's bounds, each peaking at `max_height`.
class Skyline {
 public:
  Skyline(const Box2& bounds, HeightFunction function, double decay, double max_height);

  /// In metres, before any random cut.
  double height_at(const Vec2& point) const { return max_height_ * share_at(point); }

  /// How built-up a place is, from 0 to 1. It is a power of the skyline, which at the report's
  /// defaults is still a quarter of its peak at the rim: too tall for streets of houses.
  double intensity_at(const Vec2& point) const;

  double max_height() const { return max_height_; }
  const Box2& bounds() const { return bounds_; }

 private:
  double share_at(const Vec2& point) const;
  double unscaled_at(const Vec2& offset) const;

  Box2 bounds_;
  HeightFunction function_;
  double decay_;
  double max_height_;
  double peak_ = 1;
};

}  // namespace spokecity
