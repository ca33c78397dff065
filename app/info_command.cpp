#include "app/cli/command.h"
#include "formats/files/file_io.h"
#include "formats/files/text_file.h"
#include "formats/targets/target_file.h"
#include "formats/text/xml_reader.h"
#include "pipeline/cities/ground.h"
#include "pipeline/reports/city_reports.h"
#include "world/city_limits.h"

namespace spokecity {
namespace {

bool holds_targets(const std::filesystem::path& file) {
  const std::string extension = ending_of(file);
  if (extension == ".cit" || extension == ".tgt") return extension == ".tgt";
  return XmlDocument(read_text(file, largest_city_file), file.string()).root().name() == "targets";
}

class InfoCommand : public Command {
  std::filesystem::path file_;
  GroundOptions ground_;

  OptionTable options() override {
    return joined(
        {{Option("file", file_, city_file_form(FileUse::read, "FILE"), "A .cit or a .tgt file")
              .argument()
              .required()},
         options_of(ground_)});
  }

  void check() override {
    require_valid(ground_);
    require_readable(file_);
    if (const Settings given = settings_of(options_of(ground_));
        !given.empty() && holds_targets(file_)) {
      throw InputError("--{} applies to a city, and {} holds targets; leave it out",
                       given.front().first, file_.string());
    }
  }

  int run() override {
    print(holds_targets(file_) ? summary_of(read_targets(file_))
                               : summary_of(load_world(file_, ground_, warnings)));
    return exit_done;
  }
};

const bool info_registered =
    register_command<InfoCommand>({"info",
                                   "Check a city or a target file and summarise it",
                                   {"spokecity info town.cit", "spokecity info life.tgt --json"}});

}  // namespace
}  // namespace spokecity
