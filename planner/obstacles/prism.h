#pragma once

#include <optional>
#include <span>

#include "planner/obstacles/clearance_volume.h"
#include "world/geometry/stretch.h"
#include "world/solids.h"

// A segment against one plane-topped prism, in closed form. Nothing here allocates.
namespace spokecity {

/// A view of a solid, or of one piece of the ground.
struct PrismView {
  std::span<const Vec2> outer;
  std::span<const Ring> holes;
  TopPlane top;
  double bottom = 0;
};

inline PrismView prism_of(const Solid& solid) {
  return {solid.footprint.outer, solid.footprint.holes, solid.top, solid.bottom};
}

/// The least height of a point of the segment above a point of the prism's top that is within
/// `across` metres of it horizontally; infinity if none is.
double least_gap(const PrismView& prism, const Vec3& a, const Vec3& b, double across);

/// `least_gap`, and a fraction of the segment at which it is so.
struct LeastGap {
  double height = 0;
  double fraction = 0;
};
LeastGap locate_least_gap(const PrismView& prism, const Vec3& a, const Vec3& b, double across);

/// Whether the prism is too near any point of the segment.
bool intrudes(const PrismView& prism, const Vec3& a, const Vec3& b, const ClearanceVolume& reach);

/// The fraction of the segment at which it first is in the prism. Resting on its top is not.
std::optional<double> first_entry(const PrismView& prism, const Vec3& a, const Vec3& b);

}  // namespace spokecity
