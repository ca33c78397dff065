#include "viewer/edit/playback.h"

#include "world/meshing/aircraft_models.h"
#include "world/meshing/target_models.h"

namespace spokecity {

std::optional<Subject> Playback::subject_at(double time) const {
  if (motion && (followed || !flight)) {
    const std::size_t index = followed.value_or(0);
    return Subject{motion->pose_at(index, time), target_box(motion->targets()[index])};
  }
  if (!flight) return std::nullopt;
  Box3 box;
  for (const Vertex& vertex : aircraft_model(flight->airframe).vertices) {
    box.extend(vertex.position.cast<double>());
  }
  return Subject{pose_on(flight->track, time), box};
}

void Playback::furnish(CityScene& scene) const {
  scene.set_targets(motion ? motion->targets() : std::vector<Target>{});
  if (flight) scene.set_aircraft(aircraft_model(flight->airframe));
}

std::vector<Pose> Playback::pose(CityScene& scene, double time) const {
  std::vector<Pose> poses = motion ? motion->poses_at(time) : std::vector<Pose>{};
  scene.set_time(time);
  scene.move_targets(poses);
  scene.move_aircraft(flight ? std::optional(pose_on(flight->track, time)) : std::nullopt);
  return poses;
}

Strokes path_strokes(const Path& path, const Playback& playback, CameraMode camera) {
  const bool with_aircraft = playback.flight && !playback.followed;
  if (with_aircraft && camera == CameraMode::onboard) return {};
  Strokes strokes{{path, path_color, 3}};
  if (playback.flight && !(with_aircraft && camera == CameraMode::chase)) {
    Stroke& flown = strokes.emplace_back(Stroke{{}, flight_color, 2});
    for (const TimedPose& each : playback.flight->track) flown.points.push_back(each.pose.position);
  }
  return strokes;
}

}  // namespace spokecity
