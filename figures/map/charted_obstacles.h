#pragma once

#include "world/props/prop_models.h"

namespace spokecity {

/// Whether a prop is on maps of any scale: a pylon, a mast, a chimney, a crane or a power line.
inline bool is_charted_obstacle(const Prop& prop) {
  constexpr double lowest_power_line = 15;
  const SemanticClass semantic = model_of(prop).semantic;
  return semantic == SemanticClass::tower || semantic == SemanticClass::crane ||
         (semantic == SemanticClass::wire && height_of(prop) + prop.lift >= lowest_power_line);
}

/// Holds all of it. A crane's jib is less than twice as long as the crane is tall.
inline Box2 loose_bounds_of(const Prop& prop) {
  const bool wide = prop.points.size() == 1 && is_charted_obstacle(prop);
  return grown(bounds_of(prop.points), wide ? 2 * height_of(prop) : 8 + 2 * prop.height);
}

}  // namespace spokecity
