#pragma once

#include <array>
#include <vector>

#include "world/base/color.h"
#include "world/city.h"

// The patchwork of fields on gentle land. It repeats, so that one image of it can stand in for its
// polygons far away, with every field in its place.
namespace spokecity {

enum class Crop { wheat, barley, rape, maize, fallow, pasture, hay, wood };

struct PatternField {
  Ring outline;  ///< Convex and counter-clockwise.
  Crop crop = Crop::pasture;
  double tone = 0;  ///< From -1 to 1: sets it off from others of its crop.
};

/// The centre line of a hedge and its verges.
using Hedgerow = std::array<Vec2, 2>;
inline constexpr double hedgerow_width = 8;

/// With its first edge along the hedgerow.
Ring strip_of(const Hedgerow& hedgerow);

struct FieldPattern {
  std::vector<PatternField> fields;
  std::vector<Hedgerow> hedgerows;
};

inline constexpr double field_pattern_period = 2560;

/// The pattern's own x axis in the world frame.
Vec2 field_pattern_axis();

/// One repeat, on its own axes.
const FieldPattern& field_pattern();

/// All that may reach into a box, in the world frame.
FieldPattern field_pattern_in(const Box2& box);

/// It multiplies a pale texture.
Color crop_color(Crop crop, double tone, Season season);

}  // namespace spokecity
