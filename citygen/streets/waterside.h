#pragma once

#include "citygen/geometry/keep_outs.h"
#include "citygen/geometry/polygon_lookup.h"
#include "world/city.h"

namespace spokecity {

/// How far a bank, and a bridge's deck, stand above the water, in metres.
inline constexpr double bank_height = 1.5;

/// The ends of a wet span are found to within this many metres.
inline constexpr double wet_sample_step = 3;

/// Tells where places and roads meet a city's water.
class Waterside {
 public:
  explicit Waterside(const std::vector<Water>& waters);

  /// Whether a disc is on land.
  bool is_dry(const Vec2& center, double radius = 0) const {
    return !water_.holds(center) && shore_.is_clear(center, radius);
  }

  /// The stretches, as distances along it, where any of a road's width is over water.
  std::vector<std::pair<double, double>> wet_spans(const Road& road) const;

  /// The road without the wet spans that it cannot bridge. Only major roads bridge, and only from
  /// land to land.
  std::vector<Road> passable_pieces(const Road& road) const;

 private:
  bool any_water_;
  PolygonLookup water_;
  KeepOuts shore_;
};

Polygons outlines_of(const std::vector<Water>& waters);

}  // namespace spokecity
