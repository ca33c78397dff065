#include "app/tasks/view_options.h"

#include <fmt/format.h>

#include <algorithm>

#include "app/tasks/ground.h"
#include "formats/files/file_io.h"
#include "world/city_limits.h"

namespace spokecity {
namespace {

/// The longest side of a screenshot, in pixels.
constexpr int largest_screenshot = 8192;

/// Every flag of `view` but those of the ground.
const OptionSpecs& view_options() {
  static const OptionSpecs specs{
      {"targets", "FILE.tgt", "Targets to show"},
      {"path", "FILE.csv", "A path to draw, as `plan` writes it"},
      {"flight", "FILE.csv", "A flight to replay, as `fly` writes it"},
      {"at", "SECONDS", "The time of the targets and the flight", "0"},
      {"seed", "N", "Of the targets' motion", std::to_string(default_motion_seed)},
      {"screenshot", "FILE", "Save a .png or .jpg and open no window; needs no display"},
      {"size", "WxH", "Of the screenshot, in pixels", "1600x900"},
      {"camera",
       "NAME",
       "orbit (unless --eye is given), pedestrian, overhead, chase or onboard",
       "",
       {camera_mode_names.begin(), camera_mode_names.end()}},
      {"eye", "E,N,H", "Where the camera is, in metres; H is above the ground"},
      {"look-at", "E,N,H", "What the camera faces; by default the middle of the city"},
      {"follow", "ID", "The target that chase and onboard go with, in place of the flight"},
      {"fov", "DEGREES", "The field of view from left to right", "60"},
      {"hour", "HOURS", "Solar time, from 0 to 24", number_text(Daylight{}.hour)},
      {"visibility", "METRES", "How far one sees through the haze at ground level",
       number_text(Daylight{}.visibility)},
      {"shadows", "on|off", "Whether the sun casts shadows", "on", {"on", "off"}}};
  return specs;
}

double view_number(const OptionValues& options, const std::string& name, double least, double most,
                   std::string_view unit) {
  const auto value = options.get<double>(name);
  require_within("--" + name, value, least, most, unit);
  return value;
}

std::optional<Vec3> view_point(const OptionValues& options, const std::string& name,
                               double lowest) {
  if (!options.has(name)) return std::nullopt;
  auto point = options.get<Vec3>(name);
  constexpr double farthest = 2 * farthest_coordinate;
  require_within(fmt::format("--{}'s east", name), point.x(), -farthest, farthest, "m");
  require_within(fmt::format("--{}'s north", name), point.y(), -farthest, farthest, "m");
  require_within(fmt::format("--{}'s height", name), point.z(), lowest, farthest, "m");
  return point;
}

void read_view_picture(const OptionValues& options, ViewSettings& settings) {
  const auto text = options.get<std::string>("size");
  const auto sides = parse_numbers(lower_case(text), 'x');
  const auto fits = [](double side) {
    return side >= 1 && side <= largest_screenshot && side == std::floor(side);
  };
  if (!sides || sides->size() != 2 || !std::ranges::all_of(*sides, fits)) {
    throw InputError("--size is \"{}\"; give two whole numbers from 1 to {}, as in 1600x900", text,
                     largest_screenshot);
  }
  settings.width = static_cast<int>((*sides)[0]);
  settings.height = static_cast<int>((*sides)[1]);
  settings.daylight.hour = view_number(options, "hour", 0, 24, "hours");
  settings.daylight.visibility = view_number(options, "visibility", 10, 1e6, "m");
  settings.shadows = options.get<std::string>("shadows") == "on";
  if (!options.has("screenshot")) return;
  settings.screenshot = options.get<std::filesystem::path>("screenshot");
  screenshot_is_png(settings.screenshot);
  require_writable(settings.screenshot);
}

void read_view_camera(const OptionValues& options, ViewSettings& settings) {
  settings.field_of_view = radians(view_number(options, "fov", 1, 150, "degrees"));
  settings.eye = view_point(options, "eye", 0.1);
  settings.look_at = view_point(options, "look-at", -tallest_object);
  if (options.has("camera")) {
    if (settings.eye) throw InputError("--eye and --camera both place the camera; keep one");
    settings.camera = options.choice<CameraMode>("camera", camera_mode_names);
  } else if (options.has("follow") && !settings.eye) {
    settings.camera = CameraMode::chase;
  }
  if (settings.eye && settings.eye == settings.look_at) {
    throw InputError("--eye and --look-at are the same point; move one of them");
  }
  const bool follows = camera_follows(settings.camera);
  if (options.has("follow") && !(follows && options.has("targets"))) {
    throw InputError("--follow needs --targets, and the camera chase or onboard");
  }
  if (!follows) return;
  const std::string_view name = name_of(settings.camera, camera_mode_names);
  if (!options.has("flight") && !options.has("targets")) {
    throw InputError("--camera {} has nothing to follow; give --flight or --targets", name);
  }
  if (settings.look_at) throw InputError("--camera {} aims itself; leave out --look-at", name);
}

}  // namespace

void ViewFlags::declare(Flags& flags) {
  flags.add("city", "FILE.cit", city, "The city; without one the editor starts empty");
  declare_options(flags, view_options(), given);
  declare_options(flags, ground_options(""), ground);
  flags.add_example("spokecity view town.cit --targets life.tgt --path path.csv");
  flags.add_example("spokecity view town.cit --flight flight.csv --camera chase");
  flags.add_example(
      "spokecity view town.cit --eye 400,-600,250 --look-at 0,0,30 --screenshot aerial.png");
}

std::vector<std::string> ViewFlags::arguments() const {
  std::vector<std::string> words;
  for (const Settings* settings : {&given, &ground}) {
    for (const auto& [name, value] : *settings) words.insert(words.end(), {"--" + name, value});
  }
  if (!city.empty()) words.push_back(city.string().starts_with('-') ? "." / city : city);
  return words;
}

ViewSettings view_settings_from(const ViewFlags& flags) {
  const OptionValues options(view_options(), flags.given);
  ViewSettings settings{.city_file = flags.city, .ground = flags.ground};
  settings.time = view_number(options, "at", 0, latest_target_time, "s");
  settings.paused = is_given(flags.given, "at");
  settings.seed = options.get<std::uint64_t>("seed");
  if (options.has("follow")) settings.follow = options.get<int>("follow");
  read_view_picture(options, settings);
  read_view_camera(options, settings);
  if (settings.screenshot.empty() && is_given(flags.given, "size")) {
    throw InputError("--size is a screenshot's; add --screenshot out.png, or leave it out");
  }
  if (flags.city.empty() && !flags.ground.empty()) {
    throw InputError("--{} needs a city to drape; name a .cit file", flags.ground.front().first);
  }
  check_ground_options({ground_options(""), flags.ground});

  for (const auto& [name, file] :
       {std::pair("targets", &settings.target_file), std::pair("path", &settings.path_file),
        std::pair("flight", &settings.flight_file)}) {
    if (!options.has(name)) continue;
    *file = options.get<std::filesystem::path>(name);
    require_readable(*file);
  }
  if (!flags.city.empty()) require_readable(flags.city);
  return settings;
}

bool screenshot_is_png(const std::filesystem::path& file) {
  const std::string extension = ending_of(file);
  if (extension != ".png" && extension != ".jpg" && extension != ".jpeg") {
    throw InputError("{}: a picture's name must end in .png or .jpg", file.string());
  }
  return extension == ".png";
}

}  // namespace spokecity
