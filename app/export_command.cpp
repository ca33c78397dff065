#include <fmt/format.h>

#include "app/cli/report.h"
#include "app/cli/terminal.h"
#include "app/tasks/city_flags.h"
#include "app/tasks/export_world.h"
#include "formats/targets/target_file.h"
#include "formats/text/decimal_text.h"

namespace spokecity {
namespace {

class ExportCommand : public Command {
 public:
  void declare(Flags& flags) override {
    city_.declare(flags).required();
    flags.add("-o,--output", "PATH", output_, "A file, or a folder for sdf and mjcf").required();
    format_flag_ = flags.add_choice("--format", export_format_names, format_,
                                    "May be left out where the output's ending tells: .glb, .obj, "
                                    ".gpkg, .geojson, .bt or .3dmap");
    format_flag_->shows_default("");
    const Flag targets = flags.add("--targets", "FILE.tgt", targets_, "Moving targets to include");
    flags.add("--duration", "SECONDS", options_.duration, "Of the targets' tracks").needs(targets);
    flags.add("--rate", "HZ", options_.rate, "Poses a second in the tracks").needs(targets);
    flags.add("--seed", "N", options_.seed, "For targets that move at random").needs(targets);
    resolution_flag_ = flags.add("--resolution", "METRES", options_.resolution,
                                 "octomap and voxel: the side of a cell");
    ceiling_flag_ = flags.add("--ceiling", "METRES", options_.ceiling,
                              "octomap and voxel: free space above the highest ground");
    flags.add(
        "--launch", "E,N", options_.launch,
        "sdf and mjcf: the launch pad's place, in metres; by default open ground near the centre");
    flags.add_json(json_);
    flags.add_example("spokecity export town.cit -o town.glb --targets traffic.tgt");
    flags.add_example("spokecity export town.cit --format sdf -o town-gazebo");
  }

  void check() override {
    if (!format_flag_->given()) {
      const auto named = export_format_of(output_);
      if (!named) {
        throw InputError("{}: its name does not tell the format; give --format {}",
                         output_.string(), list_of_choices(export_format_names));
      }
      format_ = *named;
    }
    check_export_options(format_, output_, options_);
    city_.check();
  }

  int run() override {
    if (targets_) options_.targets = read_targets(*targets_);
    ExportSummary summary =
        export_world(city_.load(), format_, output_, options_, progress_line("export"));

    const auto note_unused = [&](std::string_view flag, bool unused) {
      if (!unused) return;
      summary.warnings.push_back(fmt::format("{} has no effect on --format {}", flag,
                                             name_of(format_, export_format_names)));
    };
    note_unused("--resolution", resolution_flag_->given() && !summary.grid);
    note_unused("--ceiling", ceiling_flag_->given() && !summary.grid);
    note_unused("--launch", options_.launch && !summary.launch_pad);
    print_warnings(summary.warnings);
    report_of(summary).print(json_);
    return exit_done;
  }

 private:
  Report report_of(const ExportSummary& summary) const {
    const auto listed = [](const Vec3& v) { return std::vector<double>(v.begin(), v.end()); };
    Report report;
    report.text("format", name_of(format_, export_format_names));
    report.text("file", summary.opens.string()).count("bytes", summary.bytes);
    if (summary.triangles > 0) report.count("triangles", summary.triangles);
    report.count("targets", summary.targets);
    if (summary.launch_pad) {
      const Vec3& spawn = *summary.spawn;
      report.numbers("launch_pad", listed(*summary.launch_pad), "m");
      report.numbers("spawn", listed(spawn), "m");
      if (format_ == ExportFormat::sdf) {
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

  CityFlags city_;
  std::filesystem::path output_;
  std::optional<std::filesystem::path> targets_;
  ExportFormat format_ = ExportFormat::gltf;
  ExportOptions options_;
  std::optional<Flag> format_flag_;
  std::optional<Flag> resolution_flag_;
  std::optional<Flag> ceiling_flag_;
  bool json_ = false;
};

const bool export_registered =
    register_command("export", "Write a city and its targets for another simulator or a GIS",
                     std::make_unique<ExportCommand>());

}  // namespace
}  // namespace spokecity
