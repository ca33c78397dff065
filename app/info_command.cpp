#include "app/tasks/city_flags.h"
#include "app/tasks/summaries.h"
#include "formats/files/file_io.h"
#include "formats/files/text_file.h"
#include "formats/targets/target_file.h"
#include "formats/text/xml_reader.h"
#include "world/city_limits.h"

namespace spokecity {
namespace {

bool holds_targets(const std::filesystem::path& file) {
  const std::string extension = ending_of(file);
  if (extension == ".cit" || extension == ".tgt") return extension == ".tgt";
  return XmlDocument(read_text(file, largest_city_file), file.string()).root().name() == "targets";
}

class InfoCommand : public Command {
  CityFlags city_;
  bool json_ = false;

  void declare(Flags& flags) override {
    city_.declare(flags, "file").required().describe("FILE", "A .cit or a .tgt file");
    flags.add_json(json_);
    flags.add_example("spokecity info town.cit");
    flags.add_example("spokecity info life.tgt --json");
  }

  void check() override {
    city_.check();
    require_readable(city_.file);
    if (!city_.ground.empty() && holds_targets(city_.file)) {
      throw InputError("--{} applies to a city, and {} holds targets; leave it out",
                       city_.ground.front().first, city_.file.string());
    }
  }

  int run() override {
    const Report summary =
        holds_targets(city_.file) ? summary_of(read_targets(city_.file)) : summary_of(city_.load());
    summary.print(json_);
    return exit_done;
  }
};

const bool info_registered = register_command(
    "info", "Check a city or a target file and summarise it", std::make_unique<InfoCommand>());

}  // namespace
}  // namespace spokecity
