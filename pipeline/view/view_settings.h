#pragma once

#include "pipeline/cities/ground_options.h"
#include "sim/light.h"
#include "sim/target_motion.h"

// What the viewer is asked to show. It is a program of its own, to which others hand these over.
namespace spokecity {

enum class CameraMode { orbit, pedestrian, overhead, chase, onboard };
inline constexpr Names<5> camera_mode_names{"orbit", "pedestrian", "overhead", "chase", "onboard"};

constexpr bool camera_follows(CameraMode mode) {
  return mode == CameraMode::chase || mode == CameraMode::onboard;
}

/// A file that is not given is empty.
struct ViewSettings {
  std::filesystem::path city_file;
  std::filesystem::path target_file;
  std::filesystem::path path_file;
  std::filesystem::path flight_file;
  std::filesystem::path screenshot;
  GroundOptions ground;

  std::optional<double> time;  ///< Without one, what moves starts at 0 and plays.
  std::uint64_t seed = default_motion_seed;

  std::optional<CameraMode> camera;
  std::optional<Vec3> eye;
  std::optional<Vec3> look_at;
  std::optional<int> follow;  ///< A target's id, not yet checked against its file.
  double field_of_view = radians(60);

  Eigen::Vector2i size{1600, 900};  ///< Of the screenshot.
  Daylight daylight;
  bool shadows = true;

  CameraMode camera_mode() const {
    return camera.value_or(follow && !eye ? CameraMode::chase : CameraMode::orbit);
  }
};

OptionTable options_of(ViewSettings& settings);

/// Throws InputError for a bad value, or a missing city, targets, path or flight. Reads no file.
void require_valid(const ViewSettings& settings);

/// The viewer's first argument when the rest are keys and values of these settings, by turns.
inline constexpr std::string_view viewer_handover = "=settings";

/// Whether the environment names a screen for a window.
bool has_display();

/// False for a JPEG's name. Throws InputError for one that is neither.
bool screenshot_is_png(const std::filesystem::path& file);

}  // namespace spokecity
