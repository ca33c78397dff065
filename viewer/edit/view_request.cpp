#include "viewer/edit/view_request.h"

#include "formats/flight/path_file.h"
#include "formats/targets/target_file.h"
#include "pipeline/cities/ground.h"

namespace spokecity {

ViewRequest read_all_but_world(const ViewSettings& settings) {
  ViewRequest request{settings};
  if (!settings.target_file.empty()) request.targets = read_targets(settings.target_file);
  if (!settings.path_file.empty()) request.path = read_path(settings.path_file);
  if (!settings.flight_file.empty()) request.flight = read_flight_replay(settings.flight_file);
  if (camera_follows(settings.camera_mode()) && request.targets.empty() &&
      (settings.follow || !request.flight)) {
    throw InputError(
        "{}: it has no target for the camera to follow; add one, or use another camera",
        settings.target_file.string());
  }
  if (settings.follow) {
    require_within("@follow", *settings.follow, 1, static_cast<double>(request.targets.size()));
    request.followed = *settings.follow - 1;
  }
  return request;
}

World read_view_world(const ViewSettings& settings, Warnings& warnings) {
  return settings.city_file.empty() ? empty_world()
                                    : load_world(settings.city_file, settings.ground, warnings);
}

ViewRequest read_view_request(const ViewSettings& settings, Warnings& warnings) {
  ViewRequest request = read_all_but_world(settings);
  request.world = read_view_world(settings, warnings);
  return request;
}

World empty_world() {
  const City city;
  return {city, flat_terrain(city.bounds())};
}

ViewerRig rig_for(const ViewSettings& settings, const World& world) {
  ViewerRig rig(&world);
  rig.set_field_of_view(settings.field_of_view);
  const Vec3 subject = settings.look_at.value_or(at_height(world.city.center, 0));
  if (settings.eye) {
    rig.stand(*settings.eye, subject);
    return rig;
  }
  rig.focus_on(plan_of(subject), subject.z());
  if (settings.camera_mode() == CameraMode::pedestrian) {
    // Far enough back to have the subject ahead.
    rig.slide({0, -std::min(250.0, world.city.size.minCoeff() / 4)});
  }
  rig.set_mode(settings.camera_mode());
  return rig;
}

}  // namespace spokecity
