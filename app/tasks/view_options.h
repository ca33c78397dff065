#pragma once

#include <filesystem>
#include <optional>

#include "app/tasks/options.h"
#include "sim/light.h"
#include "sim/target_motion.h"

// What `spokecity view` and the program behind it, `spokecity-viewer`, agree on.
namespace spokecity {

inline constexpr std::string_view view_summary = "Look at a city and edit it, or save a picture";

enum class CameraMode { orbit, pedestrian, overhead, chase, onboard };
inline constexpr Names<5> camera_mode_names{"orbit", "pedestrian", "overhead", "chase", "onboard"};

constexpr bool camera_follows(CameraMode mode) {
  return mode == CameraMode::chase || mode == CameraMode::onboard;
}

/// A command line of `view`, as typed.
struct ViewFlags {
  std::filesystem::path city;
  Settings given;
  Settings ground;

  void declare(Flags& flags);

  /// The same again, as arguments for the viewer.
  std::vector<std::string> arguments() const;
};

/// The values of a command line of `view`. A file that was not given is empty.
struct ViewSettings {
  std::filesystem::path city_file;
  std::filesystem::path target_file;
  std::filesystem::path path_file;
  std::filesystem::path flight_file;
  std::filesystem::path screenshot;
  Settings ground;

  double time = 0;
  bool paused = false;
  std::uint64_t seed = default_motion_seed;

  CameraMode camera = CameraMode::orbit;
  std::optional<Vec3> eye;
  std::optional<Vec3> look_at;
  std::optional<int> follow;  ///< A target's id, not yet checked against its file.
  double field_of_view = radians(60);

  int width = 0;  ///< Of the screenshot.
  int height = 0;
  Daylight daylight;
  bool shadows = true;
};

/// Throws InputError for a bad value, or a missing city, targets, path or flight. Reads no file.
ViewSettings view_settings_from(const ViewFlags& flags);

/// False for a JPEG's name. Throws InputError for one that is neither.
bool screenshot_is_png(const std::filesystem::path& file);

}  // namespace spokecity
