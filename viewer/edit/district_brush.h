#pragma once

#include <functional>

#include "pipeline/cities/brush.h"
#include "viewer/edit/document.h"

// Edits to a Voronoi city's districts. Each rebuilds those that it changes, as one step.
namespace spokecity {

/// An edit in two halves. Calling it is the slow one, which only reads the document and may run on
/// any thread. What it returns makes the change, and the document must not change in between.
using SlowEdit = std::function<std::function<void()>()>;

/// For the status bar: its type, and the layers that the brush would start from.
std::string district_caption(const Neighborhood& district);

[[nodiscard]] SlowEdit paint_districts(Document& document, const DistrictBrush& brush,
                                       const Polyline& stroke);

[[nodiscard]] SlowEdit retype_district(Document& document, Id district, DistrictType type);

}  // namespace spokecity
