#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "world/meshing/mesh.h"

// The models that a prop may name. A new kind of thing in the street is a row of their table and a
// function that draws it: its solids follow from what is drawn.
namespace spokecity {

enum class PropForm {
  standing,  ///< At one point. It faces +x, which `rotation` turns.
  run,       ///< Along the ground, through its points.
  span       ///< Hanging between its points, each `height` above the ground.
};
inline constexpr Names<3> prop_form_names{"standing", "run", "span"};

/// How a standing model meets the ground, and what a `height` does to it.
enum class PropStance {
  upright,  ///< Scaled as a whole.
  post,     ///< Upright, and only stretched upward.
  resting   ///< Scaled as a whole, and sheared to the slope under it.
};

class PropBuilder;

struct PropModel {
  std::string_view name;
  SemanticClass semantic = SemanticClass::furniture;
  PropForm form = PropForm::standing;
  PropStance stance = PropStance::upright;
  double height = 0;  ///< About that of variant 0. `height_of` is exact, for any variant.
  double least_height = 0;
  double most_height = 0;
  Color color;  ///< For a prop that gives none.
  /// They count from 0, and those beyond the last start again. A vehicle's are those of targets,
  /// which count from 1 with 0 the same as 1.
  std::uint32_t variants = 1;
  void (*draw)(PropBuilder& builder, std::uint32_t variant) = nullptr;  ///< None for a vehicle.
  std::optional<TargetKind> vehicle;
};

std::span<const PropModel> prop_models();

/// Null for an unknown name.
const PropModel* find_prop_model(std::string_view name);

/// The functions below throw InputError for a prop whose model is unknown.
const PropModel& model_of(const Prop& prop);

/// Its own `height`, or else that of its model's variant.
double height_of(const Prop& prop);

/// What is wrong and what to do about it, worded to follow the object's name; or nothing.
std::optional<std::string> prop_fault(const Prop& prop);

/// What it covers from above, as convex counter-clockwise rings that may overlap: one for each
/// solid of a standing prop, and one for each segment of a run or a span.
Polygons footprint_of(const Prop& prop);

/// The wires that a row of poles or of pylons carries, with no ids. The supports are two or more,
/// of one model, variant and height, and each faces along the row.
std::vector<Prop> wires_along(std::span<const Prop> supports);

}  // namespace spokecity
