#include "app/cli/command.h"
#include "app/cli/terminal.h"
#include "formats/files/file_io.h"
#include "pipeline/cities/import.h"
#include "pipeline/cities/scenery.h"
#include "pipeline/reports/city_reports.h"

namespace spokecity {
namespace {

class ImportCommand : public Command {
  std::filesystem::path source_;
  std::filesystem::path output_;
  ImportOptions options_;

  OptionTable options() override {
    return joined({{Option("source", source_, file_form(FileUse::read, "FOOTPRINTS"),
                           "OSM XML, JSON or PBF, CityGML, CityJSON, or vector data that GDAL "
                           "reads, such as GeoJSON; also in a zip, gzip or bzip2 file")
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

    Report report;
    report.text("city", output_.string());
    add_import(report, imported, options_, json, spell_as_flag);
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
