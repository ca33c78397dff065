#include "pipeline/reports/output_reports.h"

#include "formats/text/decimal_text.h"

namespace spokecity {
namespace {

std::vector<double> coordinates_of(const Vec3& point) {
  return {point.x(), point.y(), point.z()};
}

void report_launch(Report& report, const ExportLaunch& launch, const ExportOptions& options) {
  const auto& [pad, spawn, heading, place, origin, rotation] = launch;
  report.numbers("launch_pad", coordinates_of(pad), "m");
  report.numbers("spawn", coordinates_of(spawn), "m");
  report.number("spawn_heading", degrees(heading), "degrees", 1);
  report.number("origin_latitude", place.latitude, "", 7);
  report.number("origin_longitude", place.longitude, "", 7);
  report.numbers("origin", coordinates_of(origin), "m");
  report.number("origin_rotation", degrees(rotation), "degrees", 5);
  if (options.format != ExportFormat::sdf) return;

  const auto pose = [&launch](char separator) {
    const Vec3& at = launch.spawn;
    const double yaw = wrap_angle(pi / 2 - launch.heading);
    return decimal_text({at.x(), at.y(), at.z(), 0, 0, yaw}, 3, separator);
  };
  if (options.autopilot == Autopilot::px4) {
    report.text("px4_model_pose", pose(','));
    return;
  }
  report.text("ardupilot_model_pose", pose(' '));
  report.text("ardupilot_location", decimal_text({place.latitude, place.longitude}, 8, ',') + ',' +
                                        decimal_text({origin.z(), degrees(heading)}, 2, ','));
}

}  // namespace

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
  Report report;
  report.text("format", name_of(*options.format, export_format_names));
  report.text("file", summary.opens.string()).count("bytes", summary.bytes);
  if (summary.triangles > 0) report.count("triangles", summary.triangles);
  report.count("targets", summary.targets);
  if (summary.launch) report_launch(report, *summary.launch, options);
  if (summary.grid) {
    report.number("resolution", options.resolution, "m");
    report.numbers("corner", coordinates_of(summary.grid->min()), "m");
    report.numbers("cells", coordinates_of(summary.cells.cast<double>()), "", 0);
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
