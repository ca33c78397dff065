#include "pipeline/reports/output_reports.h"

#include "formats/text/decimal_text.h"

namespace spokecity {

Report map_report(const MapFigure& figure, bool with_labels) {
  const Box2& window = figure.window;
  Report report;
  report.count("width", figure.pixels.x()).count("height", figure.pixels.y());
  report.number("metres_per_pixel", figure.metres_per_pixel, "", 3);
  report.numbers("window", {window.min().x(), window.min().y(), window.max().x(), window.max().y()},
                 "m", 0);
  report.count("label_count", figure.labels.size());
  if (!with_labels) return report;
  std::vector<Report> labels;
  for (const FigureLabel& label : figure.labels) {
    std::vector<double> corners;
    for (const Vec2& corner : label.corners)
      corners.insert(corners.end(), {corner.x(), corner.y()});
    labels.emplace_back().text("kind", label.kind).text("text", label.text);
    labels.back().numbers("corners", corners);
  }
  return report.list("labels", std::move(labels));
}

Report export_report(const ExportSummary& summary, const ExportOptions& options) {
  const auto listed = [](const Vec3& v) { return std::vector<double>(v.begin(), v.end()); };
  Report report;
  report.text("format", name_of(*options.format, export_format_names));
  report.text("file", summary.opens.string()).count("bytes", summary.bytes);
  if (summary.triangles > 0) report.count("triangles", summary.triangles);
  report.count("targets", summary.targets);
  if (summary.launch_pad) {
    const Vec3& spawn = *summary.spawn;
    report.numbers("launch_pad", listed(*summary.launch_pad), "m");
    report.numbers("spawn", listed(spawn), "m");
    if (options.format == ExportFormat::sdf) {
      report.text("px4_model_pose",
                  decimal_text({spawn.x(), spawn.y(), spawn.z(), 0, 0, 0}, 3, ','));
    }
  }
  if (summary.grid) {
    report.number("resolution", options.resolution, "m");
    report.numbers("corner", listed(summary.grid->min()), "m");
    report.numbers("cells", listed(summary.cells.cast<double>()), "", 0);
    report.count("occupied_cells", summary.occupied_cells);
  }
  return report;
}

Report render_report(const RenderSummary& summary, const std::filesystem::path& folder) {
  const std::size_t rendered = summary.frames - summary.frames_kept;
  return Report()
      .text("folder", folder.string())
      .count("frames", summary.frames)
      .count("frames_rendered", rendered)
      .count("width", summary.width)
      .count("height", summary.height)
      .count("triangles", summary.triangles)
      .count("targets", summary.targets)
      .number("setup_time", summary.setup_seconds, "s")
      .number("render_time", summary.render_seconds, "s")
      .number("frames_per_second", rendered / summary.render_seconds, "", 1);
}

}  // namespace spokecity
