#include "app/cli/city_command.h"
#include "formats/files/file_io.h"
#include "formats/flight/path_file.h"
#include "pipeline/reports/path_reports.h"

namespace spokecity {
namespace {

class MissionCommand : public CityCommand {
  std::filesystem::path path_;
  std::filesystem::path output_;
  MissionRequest request_;

  OptionTable own_options() override {
    return joined({{Option("path", path_, file_form(FileUse::read, "PATH.csv"),
                           "The path, with the columns east, north and up")
                        .argument()
                        .required(),
                    output_option(output_, "FILE", "A .plan, .waypoints or .csv file")},
                   options_of(request_)});
  }

  void check_own() override {
    request_.style.format = mission_format_for(output_, request_.format);
    require_valid(request_.mission);
  }

  int run() override {
    require_writable(output_);
    const Path path = read_path(path_);
    const PlannedMission planned =
        plan_mission(load_city(), path, path_.string(), request_.mission, warnings);
    write_mission(planned.mission, request_.style, output_);
    print(mission_report(planned, request_.style, path.size(), output_));
    return exit_done;
  }
};

const bool mission_registered = register_command<MissionCommand>(
    {"mission",
     "Turn a path into a mission for PX4 or ArduPilot",
     {"spokecity mission town.cit path.csv -o flight.plan --land"}});

}  // namespace
}  // namespace spokecity
