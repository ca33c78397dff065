#pragma once

#include "figures/map/map_drawing.h"
#include "figures/report/chart.h"

namespace spokecity {

/// An `<svg>` element, which is a whole file and can also stand in HTML. Its user units are the
/// page's pixels, so `MapWindow::pixel_of` places whatever is added before its end tag. Each layer
/// is a group whose class is the layer's name.
std::string map_svg(const MapDrawing& drawing, double pixel_ratio = 1);

/// The same for a chart, 520 pixels wide.
std::string chart_svg(const Chart& chart);

}  // namespace spokecity
