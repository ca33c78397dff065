#include "viewer/window/export_dialog.h"

#include <QStatusBar>

#include "app/tasks/export_world.h"
#include "viewer/window/dialogs.h"
#include "viewer/window/qt_values.h"

namespace spokecity {
namespace {

OptionSpecs export_form_options() {
  const ExportOptions usual;
  return {{"format",
           "NAME",
           "sdf and mjcf write a folder",
           std::string(export_format_names[0]),
           {export_format_names.begin(), export_format_names.end()}},
          {"duration", "SECONDS", "Of the targets' tracks", number_text(usual.duration)},
          {"rate", "HZ", "Poses a second in the tracks", number_text(usual.rate)},
          {"resolution", "METRES", "The side of a cell", number_text(usual.resolution)},
          {"ceiling", "METRES", "Free space above the highest ground", number_text(usual.ceiling)}};
}

ExportFormat chosen_export_format(const Settings& given) {
  const OptionValues values(export_form_options(), given);
  return values.choice<ExportFormat>("format", export_format_names);
}

bool is_grid_format(ExportFormat format) {
  return format == ExportFormat::octomap || format == ExportFormat::voxel;
}

void start_export(Workbench& bench, const Settings& given, const std::filesystem::path& path) {
  bench.start_job("Exporting", [&bench, given, path](const Progress& progress) {
    const OptionValues values(export_form_options(), given);
    const ExportFormat format = chosen_export_format(given);
    const ExportOptions options{
        .targets = is_grid_format(format) ? std::vector<Target>{} : bench.document.targets(),
        .duration = values.get<double>("duration"),
        .rate = values.get<double>("rate"),
        .seed = bench.document.motion_seed(),
        .resolution = values.get<double>("resolution"),
        .ceiling = values.get<double>("ceiling")};
    const ExportSummary summary =
        export_world(bench.document.world(), format, path, options, progress);
    return [&bench, summary] {
      bench.window.statusBar()->showMessage("Wrote " + qt_path(summary.opens), 10'000);
      bench.show_warnings(summary.warnings);
    };
  });
}

}  // namespace

void ask_and_export(Workbench& bench, Settings& typed) {
  const auto applies = [has_targets = !bench.document.targets().empty()](std::string_view name,
                                                                         const Settings& choices) {
    const bool grid = is_grid_format(chosen_export_format(choices));
    if (name == "duration" || name == "rate") return has_targets && !grid;
    return name == "format" || grid;
  };
  ask_options(bench.window, "Export", export_form_options(), applies, typed,
              [&bench](const Settings& given) {
                const std::string_view ending = export_extension(chosen_export_format(given));
                std::filesystem::path suggestion = bench.document.city_file();
                if (suggestion.empty()) suggestion = "town";
                ask_file_to_save(
                    bench.window, ending.empty() ? "Export to a New Folder" : "Export",
                    "*" + qt_text(ending), suggestion.replace_extension(ending),
                    [&bench, given](const auto& path) { start_export(bench, given, path); });
              });
}

}  // namespace spokecity
