#include "viewer/window/export_dialog.h"

#include <QStatusBar>

#include "pipeline/export/export_world.h"
#include "viewer/window/dialogs.h"
#include "viewer/window/qt_values.h"

namespace spokecity {
namespace {

ExportOptions usual_export() {
  return {.format = ExportFormat::gltf};
}

OptionTable export_form_table(ExportOptions& options, bool has_targets) {
  const OptionTable all = options_of(options);
  const auto has_tracks = [&options, has_targets] {
    return has_targets && !is_occupancy_format(*options.format);
  };
  return joined({only(all, {"format"}),
                 all_only_if(only(all, {"duration", "rate"}), has_tracks, "is for moving targets"),
                 only(all, {"resolution", "ceiling"})});
}

void start_export(Workbench& bench, const Settings& given, const std::filesystem::path& path) {
  bench.start_job("Exporting", [&bench, given, path](const Progress& progress) {
    Warnings warnings;
    ExportOptions options = options_from(given, warnings, usual_export());
    options.seed = bench.document.motion_seed();
    if (!is_occupancy_format(*options.format)) options.targets = bench.document.targets();
    const ExportSummary summary =
        export_world(bench.document.world(), path, options, warnings, progress);
    return [&bench, summary, warnings] {
      bench.window.statusBar()->showMessage("Wrote " + qt_path(summary.opens), 10'000);
      bench.show_warnings(warnings);
    };
  });
}

/// The other values are checked by the job, which can show what is wrong.
ExportFormat chosen_export_format(Settings given) {
  std::erase_if(given, [](const auto& setting) { return setting.first != "format"; });
  return *options_from(given, usual_export()).format;
}

}  // namespace

void ask_and_export(Workbench& bench, Settings& typed) {
  const auto bind = [has_targets = !bench.document.targets().empty()](ExportOptions& options) {
    return export_form_table(options, has_targets);
  };
  ask_options(bench.window, "Export", form_source(usual_export(), bind), typed,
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
