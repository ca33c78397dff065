#include <algorithm>

#include "app/cli/report.h"
#include "app/cli/terminal.h"
#include "app/tasks/city_flags.h"
#include "app/tasks/plan_mission.h"
#include "app/tasks/planning/rule_options.h"
#include "formats/files/file_io.h"
#include "formats/flight/path_file.h"
#include "formats/gdal/world_frame.h"

namespace spokecity {
namespace {

/// Those of `plan`, but for the ones that thinning keeps to by itself or has no use for.
OptionSpecs mission_rule_options() {
  OptionSpecs specs = flight_rule_options("");
  std::erase_if(specs, [](const OptionSpec& spec) {
    return spec.name == "ceiling" || spec.name == "max-altitude" || spec.name == "max-descent";
  });
  return specs;
}

class MissionCommand : public Command {
 public:
  void declare(Flags& flags) override {
    city_.declare(flags).required();
    flags.add("path", "PATH.csv", path_, "The path, with the columns east, north and up")
        .required();
    flags.add("-o,--output", "FILE", output_, "A .plan, .waypoints or .csv file").required();
    format_flag_ = flags.add_choice("--format", mission_format_names, style_.format,
                                    "Where the output's ending does not tell");
    format_flag_->shows_default("");
    declare_options(flags, mission_rule_options(), rules_);
    flags.add("--tolerance", "METRES", options_.tolerance, "How far a leg may stray from the path");
    flags.add(
        "--home", "E,N", options_.home,
        "Where to take off, in metres; by default the open ground nearest the path's start, or "
        "behind it for a fixed-wing aircraft");
    autopilot_flags_ = {
        flags.add_choice("--altitude", altitude_frame_names, style_.altitude,
                         "Above home, or above the terrain's sea level"),
        flags.add_choice("--autopilot", autopilot_names, style_.autopilot,
                         "The one that a .plan names"),
        flags.add("--speed", "M/S", options_.speed, "By default the autopilot's own"),
        flags.add_switch("--land", options_.land, "Multirotor: land under the last waypoint")};
    flags.add_json(json_);
    flags.add_example("spokecity mission town.cit path.csv -o flight.plan --land");
  }

  void check() override {
    choose_format();
    options_.rules = flight_rules_from({mission_rule_options(), rules_});
    check_mission_options(options_);
    city_.check();
  }

  int run() override {
    require_writable(output_);
    const Path path = read_path(path_);
    const World world = city_.load();
    Box2 area = extent_of(world.city);
    for (const Vec3& point : path) area.extend(plan_of(point));
    Warnings about_zones;
    options_.zones =
        no_fly_zones_from({mission_rule_options(), rules_}, world.city.origin, area, about_zones);
    print_warnings(about_zones);
    PlannedMission planned = plan_mission(world, path, path_.string(), options_);
    const Mission& mission = planned.mission;
    write_mission(mission, style_, output_);

    const bool ned = style_.format == MissionFormat::ned;
    if (ned && std::ranges::any_of(autopilot_flags_, &Flag::given)) {
      planned.warnings.emplace_back(
          "a north-east-down table holds only waypoints: --altitude, --autopilot, --speed and "
          "--land have no effect on it");
    }
    print_warnings(planned.warnings);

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
    report.print(json_);
    return exit_done;
  }

 private:
  void choose_format() {
    const auto named = mission_format_of(output_);
    if (!format_flag_->given()) {
      if (!named) {
        throw InputError(
            "{}: its name does not tell the format; end it in .plan, .waypoints or .csv, "
            "or give --format",
            output_.string());
      }
      style_.format = *named;
    } else if (named && *named != style_.format) {
      throw InputError("{}: that is a name for {}, and --format is {}; change one of them",
                       output_.string(), name_of(*named, mission_format_names),
                       name_of(style_.format, mission_format_names));
    }
  }

  CityFlags city_;
  std::filesystem::path path_;
  std::filesystem::path output_;
  MissionOptions options_;
  MissionStyle style_;
  Settings rules_;
  std::optional<Flag> format_flag_;
  std::vector<Flag> autopilot_flags_;
  bool json_ = false;
};

const bool mission_registered =
    register_command("mission", "Turn a path into a mission for PX4 or ArduPilot",
                     std::make_unique<MissionCommand>());

}  // namespace
}  // namespace spokecity
