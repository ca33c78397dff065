#include "app/cli/command.h"
#include "app/cli/terminal.h"
#include "formats/files/file_io.h"
#include "pipeline/cities/import.h"
#include "pipeline/cities/scenery.h"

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
  std::filesystem::path source_;
  std::filesystem::path output_;
  ImportOptions options_;

  OptionTable options() override {
    return joined({{Option("source", source_, file_form(FileUse::read, "FOOTPRINTS"),
                           "OSM XML or PBF, GeoJSON, a Shapefile, a GeoPackage or other vector "
                           "data that GDAL reads")
                        .argument()
                        .required(),
                    output_option(output_, city_file_form(FileUse::written),
                                  "The city; its terrain is written beside it")},
                   options_of(options_)});
  }

  void check() override { require_valid(options_); }

  int run() override {
    require_writable(output_);
    ImportedWorld imported = import_world(source_, options_, warnings);
    City& city = imported.world.city;
    std::erase_if(typed, [](const auto& setting) { return setting.first == "source"; });
    city.generator = respelled(city.generator, typed);
    write_new_world(imported.world, output_);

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
        .number("default_height", options_.data.default_height, "m", 1)
        .group("buildings", std::move(buildings));
    for (const auto& [key, tally] : {std::pair{"parts", &summary.parts},
                                     {"roads", &summary.roads},
                                     {"parks", &summary.parks},
                                     {"water", &summary.water},
                                     {"trees", &summary.trees}}) {
      if (json || tally->read > 0) report.group(key, tally_report(*tally, tally == &summary.parts));
    }
    if (json || !summary.credit.empty()) report.text("credit", summary.credit);
    print(report);
    return exit_done;
  }
};

const bool import_registered = register_command<ImportCommand>(
    {"import",
     "Make a city from real footprints, roads, parks and water",
     {"spokecity import helsinki.osm.pbf -o helsinki.cit --default-height 18"}});

}  // namespace
}  // namespace spokecity
