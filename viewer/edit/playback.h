#pragma once

#include "formats/flight/flight_file.h"
#include "sim/target_motion.h"
#include "viewer/edit/camera_rig.h"
#include "viewer/scene/city_scene.h"
#include "world/path.h"

namespace spokecity {

/// All that moves: the targets, and the aircraft of a flight.
struct Playback {
  std::shared_ptr<const TargetMotion> motion;  ///< Null where there are no targets.
  std::optional<FlightReplay> flight;

  /// The target that cameras follow, counted from 0. Without one they follow the aircraft, or
  /// failing that the first target.
  std::optional<std::size_t> followed;

  std::optional<Subject> subject_at(double time) const;

  /// Gives the scene the models.
  void furnish(CityScene& scene) const;

  /// Puts them where they are at a time, and returns the targets' poses.
  std::vector<Pose> pose(CityScene& scene, double time) const;
};

/// The planned path and the one flown, less those that would run through the camera's own eye.
Strokes path_strokes(const Path& path, const Playback& playback, CameraMode camera);

}  // namespace spokecity
