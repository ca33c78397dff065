#include "app/cli/command.h"
#include "app/cli/report.h"
#include "app/cli/terminal.h"
#include "app/tasks/import_world.h"
#include "formats/city/city_file.h"
#include "formats/files/file_io.h"

namespace spokecity {
namespace {

/// Adds `key` with the total, and `key`_because with the count for each reason.
void add_reasons(Report& report, const std::string& key,
                 const std::map<Message, std::size_t>& counts) {
  std::size_t total = 0;
  std::vector<Report> reasons;
  for (const auto& [reason, count] : counts) {
    total += count;
    reasons.push_back(Report().count("count", count).text("reason", reason.text(spell_as_flag)));
  }
  report.count(key, total).list(key + "_because", std::move(reasons));
}

Report tally_report(const ImportTally& tally, bool with_heights) {
  Report report;
  report.count("read", tally.read).count("repaired", tally.repaired);
  add_reasons(report, "skipped", tally.skipped);
  if (with_heights) {
    report.count("height_given", tally.height_given)
        .count("height_from_levels", tally.height_from_levels);
    add_reasons(report, "defaulted", tally.height_default);
  }
  return report;
}

class ImportCommand : public Command {
 public:
  void declare(Flags& flags) override {
    flags
        .add("source", "FOOTPRINTS", source_,
             "OSM XML or PBF, GeoJSON, a Shapefile, a GeoPackage or other vector data that GDAL "
             "reads")
        .required();
    flags.add("-o,--output", "FILE.cit", output_, "The city; its terrain is written beside it")
        .required();
    declare_options(flags, import_options(), given_);
    flags.add_json(json_);
    flags.add_example("spokecity import helsinki.osm.pbf -o helsinki.cit --default-height 18");
  }

  void check() override { check_import_settings(given_); }

  int run() override {
    require_writable(output_);
    Warnings warnings;
    ImportedWorld imported = import_world(source_, given_, warnings);
    City& city = imported.world.city;
    city.name = output_.stem().string();
    write_world(imported.world, output_);
    print_warnings(warnings);

    const ImportSummary& summary = imported.summary;
    Report buildings = tally_report(summary.buildings, true);
    buildings.count("raised_on_slopes", imported.raised)
        .count("flooded", imported.flooded)
        .count("written", city.buildings.size());
    Report report;
    report.text("city", output_.string())
        .numbers("origin", {city.origin.latitude, city.origin.longitude}, "", 6)
        .numbers("size", {city.size.x(), city.size.y()}, "m", 0)
        .text("layer", summary.layer)
        .text("height_field", summary.height_field)
        .text("levels_field", summary.levels_field)
        .number("default_height", imported.default_height, "m", 1)
        .group("buildings", std::move(buildings));
    for (const auto& [key, tally] : {std::pair{"parts", &summary.parts},
                                     {"roads", &summary.roads},
                                     {"parks", &summary.parks},
                                     {"water", &summary.water},
                                     {"trees", &summary.trees}}) {
      if (json_ || tally->read > 0)
        report.group(key, tally_report(*tally, tally == &summary.parts));
    }
    if (json_ || !summary.credit.empty()) report.text("credit", summary.credit);
    report.print(json_);
    return exit_done;
  }

 private:
  std::filesystem::path source_;
  std::filesystem::path output_;
  Settings given_;
  bool json_ = false;
};

const bool import_registered =
    register_command("import", "Make a city from real footprints, roads, parks and water",
                     std::make_unique<ImportCommand>());

}  // namespace
}  // namespace spokecity
