#pragma once

#include <algorithm>
#include <limits>

namespace spokecity {

/// How near counts as too near: within `across` metres horizontally, less than `below` under, and
/// less than `above` over.
struct ClearanceVolume {
  double across = 0;
  double below = 0;
  double above = std::numeric_limits<double>::infinity();
};

/// That of a clearance: an upright cylinder, which reaches the sky unless one may `pass_under`.
inline ClearanceVolume clearance_volume(double clearance, bool pass_under) {
  ClearanceVolume volume{std::max(clearance, 0.0), clearance};
  // With no height at all it would slip between a solid and the one that it stands on.
  if (pass_under) volume.above = std::max(clearance, 1e-8);
  return volume;
}

}  // namespace spokecity
