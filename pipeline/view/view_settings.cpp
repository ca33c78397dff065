#include "pipeline/view/view_settings.h"

#include <algorithm>
#include <cstdlib>

#include "formats/files/file_io.h"
#include "world/city_limits.h"

namespace spokecity {
namespace {

void check_view_point(const Message& name, const std::optional<Vec3>& point, double lowest) {
  if (!point) return;
  constexpr double farthest = 2 * farthest_coordinate;
  require_within(Message("{}'s east", name), point->x(), -farthest, farthest, "m");
  require_within(Message("{}'s north", name), point->y(), -farthest, farthest, "m");
  require_within(Message("{}'s height", name), point->z(), lowest, farthest, "m");
}

void check_view_camera(const ViewSettings& settings) {
  check_view_point("@eye", settings.eye, 0.1);
  check_view_point("@look_at", settings.look_at, -tallest_object);
  if (settings.camera && settings.eye)
    throw InputError("@eye and @camera both place the camera; keep one");
  if (settings.eye && settings.eye == settings.look_at) {
    throw InputError("@eye and @look_at are the same point; move one of them");
  }
  const bool follows = camera_follows(settings.camera_mode());
  if (settings.follow && (!follows || settings.target_file.empty())) {
    throw InputError("@follow needs @targets, and the camera chase or onboard");
  }
  if (!follows) return;
  const std::string_view name = name_of(settings.camera_mode(), camera_mode_names);
  if (settings.flight_file.empty() && settings.target_file.empty()) {
    throw InputError("@camera {} has nothing to follow; give @flight or @targets", name);
  }
  if (settings.look_at) throw InputError("@camera {} aims itself; leave out @look_at", name);
}

}  // namespace

OptionTable options_of(ViewSettings& settings) {
  static constexpr Names<2> off_or_on{"off", "on"};
  constexpr int largest_side = 8192;
  return joined(
      {{Option("city", settings.city_file, city_file_form(FileUse::read),
               "The city; without one the editor starts empty")
            .argument(),
        {"targets", settings.target_file, file_form(FileUse::read, "FILE.tgt"), "Targets to show"},
        {"path", settings.path_file, file_form(FileUse::read, "FILE.csv"),
         "A path to draw, as `plan` writes it"},
        {"flight", settings.flight_file, file_form(FileUse::read, "FILE.csv"),
         "A flight to replay, as `fly` writes it"},
        Option("at", settings.time, seconds_form(Range{0, latest_target_time, "s"}),
               "The time of the targets and the flight")
            .usually("0"),
        {"seed", settings.seed, unsigned_form(), "Of the targets' motion"},
        {"screenshot", settings.screenshot, file_form(FileUse::written),
         "Save a .png or .jpg and open no window; needs no display"},
        Option("size", settings.size, pixels_form(largest_side, largest_side * largest_side),
               "Of the screenshot, in pixels")
            .only_if([&settings] { return !settings.screenshot.empty(); },
                     "is a screenshot's; add @screenshot out.png, or leave it out"),
        {"camera", settings.camera, choice_form<CameraMode>(camera_mode_names),
         "Orbit by default, unless an eye is given"},
        {"eye", settings.eye, point_form(),
         "Where the camera is, in metres; H is above the ground"},
        {"look_at", settings.look_at, point_form(),
         "What the camera faces; by default the middle of the city"},
        {"follow", settings.follow, integer_form({}, "ID"),
         "The target that chase and onboard go with, in place of the flight"},
        {"fov", settings.field_of_view, angle_form(Range{1, 150, "degrees"}),
         "The field of view from left to right"},
        {"hour", settings.daylight.hour, number_form("HOURS", Range{0, 24, "hours"}), "Solar time"},
        {"visibility", settings.daylight.visibility, metres_form(visibility_range),
         "How far one sees through the haze at ground level"},
        {"shadows", settings.shadows, choice_form<bool>(off_or_on),
         "Whether the sun casts shadows"}},
       all_only_if(
           options_of(settings.ground), [&settings] { return !settings.city_file.empty(); },
           "needs a city to drape; name a .cit file")});
}

void require_valid(const ViewSettings& settings) {
  check_values_of(settings);
  check_view_camera(settings);
  require_valid(settings.ground);
  if (!settings.screenshot.empty()) {
    screenshot_is_png(settings.screenshot);
    require_writable(settings.screenshot);
  }
  for (const auto* file :
       {&settings.target_file, &settings.path_file, &settings.flight_file, &settings.city_file}) {
    if (!file->empty()) require_readable(*file);
  }
}

bool has_display() {
  return std::ranges::any_of(std::array{"DISPLAY", "WAYLAND_DISPLAY"}, [](const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr && *value != '\0';
  });
}

bool screenshot_is_png(const std::filesystem::path& file) {
  const std::string extension = ending_of(file);
  if (extension != ".png" && extension != ".jpg" && extension != ".jpeg") {
    throw InputError("{}: a picture's name must end in .png or .jpg", file.string());
  }
  return extension == ".png";
}

}  // namespace spokecity
