#include "app/cli/city_command.h"
#include "formats/targets/target_file.h"
#include "formats/text/decimal_text.h"
#include "pipeline/export/export_world.h"

namespace spokecity {
namespace {

class ExportCommand : public CityCommand {
  std::filesystem::path output_;
  std::filesystem::path targets_;
  ExportOptions options_;

  OptionTable own_options() override {
    OptionTable table = joined(
        {{output_option(output_, "PATH", "A file, or a folder for sdf and mjcf"),
          {"targets", targets_, file_form(FileUse::read, "FILE.tgt"), "Moving targets to include"}},
         options_of(options_)});
    for (const char* name : {"duration", "rate", "seed"})
      option_named(table, name).needs("targets");
    return table;
  }

  void check_own() override { options_.format = export_format_for(output_, options_); }

  int run() override {
    if (!targets_.empty()) options_.targets = read_targets(targets_);
    print(report_of(export_world(load_city(), output_, options_, warnings, progress("export"))));
    return exit_done;
  }

  Report report_of(const ExportSummary& summary) const {
    const auto listed = [](const Vec3& v) { return std::vector<double>(v.begin(), v.end()); };
    Report report;
    report.text("format", name_of(*options_.format, export_format_names));
    report.text("file", summary.opens.string()).count("bytes", summary.bytes);
    if (summary.triangles > 0) report.count("triangles", summary.triangles);
    report.count("targets", summary.targets);
    if (summary.launch_pad) {
      const Vec3& spawn = *summary.spawn;
      report.numbers("launch_pad", listed(*summary.launch_pad), "m");
      report.numbers("spawn", listed(spawn), "m");
      if (options_.format == ExportFormat::sdf) {
        report.text("px4_model_pose",
                    decimal_text({spawn.x(), spawn.y(), spawn.z(), 0, 0, 0}, 3, ','));
      }
    }
    if (summary.grid) {
      report.number("resolution", options_.resolution, "m");
      report.numbers("corner", listed(summary.grid->min()), "m");
      report.numbers("cells", listed(summary.cells.cast<double>()), "", 0);
      report.count("occupied_cells", summary.occupied_cells);
    }
    return report;
  }
};

const bool export_registered =
    register_command<ExportCommand>({"export",
                                     "Write a city and its targets for another simulator or a GIS",
                                     {"spokecity export town.cit -o town.glb --targets traffic.tgt",
                                      "spokecity export town.cit --format sdf -o town-gazebo"}});

}  // namespace
}  // namespace spokecity
