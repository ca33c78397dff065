#pragma once

#include "world/props/prop_builder.h"
#include "world/props/prop_models.h"

// A variant of a model, measured and meshed. All of these are thread-safe.
namespace spokecity {

/// An upright convex prism in a model's axes.
struct PropHull {
  Ring outline;
  double bottom = 0;
  double top = 0;
};

struct PropShape {
  std::uint32_t variant = 0;    ///< The least of the numbers that choose it.
  std::vector<PropHull> hulls;  ///< A standing model's, which hold all its levels.
  double height = 0;
  double depth = 0;       ///< How far a run reaches below the ground.
  double half_width = 0;  ///< Of a run or a span.
  Color color;
  std::vector<Vec3> wire_anchors;
};

/// Measured on first use, and kept.
const PropShape& shape_of(const PropModel& model, std::uint32_t variant);

ModelId standing_model_id(const PropModel& model, const PropShape& shape);

/// A model, and the length along x or the sag for which it was drawn.
struct SizedModel {
  ModelId id;
  double size = 0;
};

/// No panel of a run is longer, in metres.
inline constexpr double longest_panel = 22;

/// The panel nearest to a length, so that stretching it to fit changes its boards little.
SizedModel panel_model(const PropModel& model, const PropShape& shape, double length);

/// A wire is drawn from the origin to x = `wire_span_per_sag` times its sag, as straight chords.
inline constexpr double wire_span_per_sag = 60;

/// The wire whose sag is nearest, so that stretching it to fit changes its thickness little.
SizedModel wire_model(const PropModel& model, const PropShape& shape, double sag);

/// The ends of that model's chords, as shares of its span and of its sag below them.
std::vector<Vec2> wire_joints(double model_sag);

}  // namespace spokecity
