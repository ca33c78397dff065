#pragma once

#include "pipeline/export/export_world.h"
#include "pipeline/map/map_figure.h"
#include "pipeline/render/render_dataset.h"
#include "pipeline/reports/report.h"

namespace spokecity {

Report map_report(const MapFigure& figure, bool with_labels);

/// The options have their format.
Report export_report(const ExportSummary& summary, const ExportOptions& options);

Report render_report(const RenderSummary& summary, const std::filesystem::path& folder);

}  // namespace spokecity
