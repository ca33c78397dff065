#pragma once

#include "viewer/window/workbench.h"

namespace spokecity {

/// The city in 3D, through the workbench's camera. Its property "settled" says whether it shows
/// everything at its best.
QWidget* make_scene_view(Workbench& bench);

/// Lies over the 3D view, so that a selection or a sketch changes without the city being drawn
/// again. It keeps the reference to the view that was last drawn.
QWidget* make_marks_layer(QWidget& parent, Workbench& bench, const Viewpoint& view);

/// The city as a map, north up, with the same property. Its one action shows the whole city.
QWidget* make_overhead_view(Workbench& bench);

}  // namespace spokecity
