#include "pipeline/render/render_plan.h"

#include "formats/targets/target_file.h"
#include "pipeline/motion/targets.h"
#include "pipeline/render/dataset_choices.h"
#include "world/base/random.h"
#include "world/meshing/target_models.h"

namespace spokecity {
namespace {

void check_target_times(const CameraRoute& route) {
  const double first = route.at(0).time;
  const double last = route.at(route.frames - 1).time;
  if (first >= 0 && last <= latest_target_time) return;
  throw InputError(
      "the frames run from {} to {} s, and targets move from 0 to {} s; give fewer frames, a "
      "higher @rate or @speed, or other times",
      first, last, latest_target_time);
}

/// The sun stays at least 5 degrees up, where it ever gets so high.
double drawn_hour(Daylight daylight, double share) {
  constexpr int steps = 144;
  int reach = 0;
  for (; reach < steps; ++reach) {
    daylight.hour = 12 + 12.0 * (reach + 1) / steps;
    if (sun_direction(daylight).z() < std::sin(radians(5))) break;
  }
  return 12 + (2 * share - 1) * 12 * reach / steps;
}

}  // namespace

Shot RenderPlan::shot(std::size_t index, double delay) const {
  const TimedPose carrier = camera.route.at(index, delay);
  Shot shot{carrier.time, world_from_camera(carrier.pose, camera.mount)};
  if (!motion->targets().empty()) shot.target_poses = motion->poses_at(carrier.time);
  if (camera.tracked) {
    const Vec3 middle = world_from_body(shot.target_poses[*camera.tracked]) *
                        target_box(motion->targets()[*camera.tracked]).center();
    shot.world_from_camera = world_from_camera(looking_at(carrier.pose.position, middle));
  }
  return shot;
}

Daylight RenderPlan::daylight_of(std::size_t index) const {
  Random random(seed, "daylight", draws.each_frame ? index : 0);
  const double hour = random.uniform();
  const double cloud = random.uniform();
  const double murk = random.uniform();
  Daylight drawn = daylight;
  if (draws.hour) drawn.hour = drawn_hour(daylight, hour);
  if (draws.cloud) drawn.cloud = cloud;
  if (draws.visibility) drawn.visibility = 50'000 * std::pow(0.02, murk * murk);
  return drawn;
}

void plan_light(RenderPlan& plan, PictureOptions& picture, const LatLon& origin) {
  const bool draws = picture.randomize != Randomize::off;
  plan.draws = {draws && !picture.time_of_day, draws && !picture.cloud,
                draws && !picture.visibility, picture.randomize == Randomize::each_frame};
  Daylight& daylight = plan.daylight;
  daylight.latitude = radians(origin.latitude);
  daylight.day = picture.day;
  if (!plan.draws.hour) daylight.hour = settled(picture.time_of_day, daylight.hour);
  if (!plan.draws.cloud) daylight.cloud = settled(picture.cloud, daylight.cloud);
  if (!plan.draws.visibility)
    daylight.visibility = settled(picture.visibility, daylight.visibility);

  plan.view.samples = picture.samples;
  plan.view.shadows = !picture.no_shadows;
  plan.view.reflections = !picture.no_reflections;
  plan.view.gain =
      std::exp2(settled(picture.exposure, picture.auto_exposure ? 0 : plan.camera.usual_exposure));
  plan.view.response = picture.response;
  plan.varies_response = picture.vary_response;
  plan.auto_exposure = picture.auto_exposure;
}

void require_valid(const RenderOptions& options) {
  check_values_of(options);
  const Lens lens(intrinsics_of(options.lens));
  check_camera(options.camera, options.target_file.empty() ? options.targets.size() : most_targets);
  check_sensors(options.sensors, options.camera.frames == 1 ? 1 : 2);
}

RenderPlan plan_render(const World& world, const RenderOptions& options, Warnings& warnings) {
  check_values_of(options);
  RenderOptions used = options;
  if (!used.target_file.empty()) used.targets = read_targets(used.target_file);
  check_camera(used.camera, used.targets.size());
  // That of the EuRoC datasets' cameras.
  constexpr double usual_flown_baseline = 0.11;
  if (!used.camera.model.empty()) settled(used.lens.stereo, usual_flown_baseline);

  RenderPlan plan{.seed = used.seed};
  DatasetSpec& spec = plan.spec;
  spec.intrinsics = intrinsics_of(used.lens);
  spec.stereo = used.lens.stereo;
  plan.motion = start_targets(std::move(used.targets), &world, plan.seed, warnings);
  plan.camera = plan_camera(world, *plan.motion, spec.intrinsics, plan.seed, used.camera, warnings);
  spec.frames = plan.camera.route.frames;
  spec.rate = plan.camera.route.rate;
  // Stills check their own times, before they simulate the traffic.
  const bool stills = used.camera.is(BuiltInCamera::stills);
  if (!plan.motion->targets().empty() && !stills) check_target_times(plan.camera.route);
  plan.adapts_slowly = !stills && used.picture.randomize != Randomize::each_frame;
  plan_light(plan, used.picture, world.city.origin);
  choose_contents(plan, world.city, used, warnings);

  spec.city_name = world.city.name;
  spec.origin = world.city.origin;
  spec.options = settings_of(options_of(used));
  return plan;
}

}  // namespace spokecity
