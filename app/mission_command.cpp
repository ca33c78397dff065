#include "app/cli/city_command.h"
#include "formats/files/file_io.h"
#include "formats/flight/path_file.h"
#include "formats/gdal/world_frame.h"
#include "pipeline/planning/mission.h"

namespace spokecity {
namespace {

class MissionCommand : public CityCommand {
  std::filesystem::path path_;
  std::filesystem::path output_;
  std::optional<MissionFormat> format_;
  MissionOptions options_;
  MissionStyle style_;

  OptionTable own_options() override {
    OptionTable table =
        joined({{Option("path", path_, file_form(FileUse::read, "PATH.csv"),
                        "The path, with the columns east, north and up")
                     .argument()
                     .required(),
                 output_option(output_, "FILE", "A .plan, .waypoints or .csv file"),
                 {"format", format_, choice_form<MissionFormat>(mission_format_names),
                  "Where the output's ending does not tell"}},
                options_of(options_),
                options_of(style_)});
    for (const char* name : {"altitude", "autopilot", "speed", "land"}) {
      option_named(table, name)
          .objecting([this](const Option& /*option*/) -> std::optional<Objection> {
            if (style_.format != MissionFormat::ned) return std::nullopt;
            return Objection{
                "a north-east-down table holds only waypoints: @altitude, @autopilot, @speed and "
                "@land have no effect on it",
                false};
          });
    }
    return table;
  }

  void check_own() override {
    style_.format = mission_format_for(output_, format_);
    require_valid(options_);
  }

  int run() override {
    require_writable(output_);
    const Path path = read_path(path_);
    const PlannedMission planned =
        plan_mission(load_city(), path, path_.string(), options_, warnings);
    const Mission& mission = planned.mission;
    write_mission(mission, style_, output_);

    const bool ned = style_.format == MissionFormat::ned;
    const LatLon home = WorldFrame(mission.origin).to_geographic(plan_of(mission.home));
    Report report;
    report.text("format", name_of(style_.format, mission_format_names))
        .text("file", output_.string());
    report.count("path_points", path.size()).count("waypoints", mission.waypoints.size());
    report.number("length", length_of(mission.waypoints), "m", 1);
    report.number("least_clearance", planned.least_clearance, "m");
    report.text("altitude",
                name_of(ned ? AltitudeFrame::relative : style_.altitude, altitude_frame_names));
    report.numbers("home", {mission.home.x(), mission.home.y(), mission.home.z()}, "m");
    report.number("home_latitude", home.latitude, "", 7)
        .number("home_longitude", home.longitude, "", 7);
    report.truth("take_off", mission.take_off.has_value());
    if (mission.fixed_wing && mission.take_off) {
      report.number("take_off_heading",
                    degrees(heading_of(plan_of(*mission.take_off - mission.home))), "degrees", 1);
    }
    print(report);
    return exit_done;
  }
};

const bool mission_registered = register_command<MissionCommand>(
    {"mission",
     "Turn a path into a mission for PX4 or ArduPilot",
     {"spokecity mission town.cit path.csv -o flight.plan --land"}});

}  // namespace
}  // namespace spokecity
