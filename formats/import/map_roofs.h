#pragma once

#include <optional>

#include "formats/import/map_feature.h"

namespace spokecity {

/// A roof as its tags describe it.
struct MapRoof {
  RoofShape shape = RoofShape::gable;
  std::optional<double> height;
  bool across = false;
  bool is_counted = false;  ///< Whether the volume's height already includes the roof.
};

/// Nothing for a roof that is flat, or that would reach outside a gable or a hip.
std::optional<MapRoof> pitched_roof_of(const FeatureTags& tags, double level_height);

/// Puts the roof on the building's body or, if it has parts, on the one with this outline. Returns
/// false, and changes nothing, where no rectangles fit.
bool pitch_roof(Building& building, const Polygon& outline, const MapRoof& roof);

}  // namespace spokecity
