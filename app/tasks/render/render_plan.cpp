#include "app/tasks/render/render_plan.h"

#include "app/tasks/render/option_table.h"
#include "formats/targets/target_file.h"
#include "world/base/random.h"
#include "world/meshing/target_models.h"

namespace spokecity {
namespace {

constexpr int most_lidar_beams = 512;
constexpr int most_lidar_steps = 16'384;

double read_time_of_day(OptionReader& options) {
  const std::string typed = options.text("time-of-day");
  if (const auto parts = parse_numbers(typed, ':'); parts && parts->size() <= 2) {
    const double minutes = parts->size() == 2 ? parts->back() : 0;
    const double hour = parts->front() + minutes / 60;
    if (parts->front() >= 0 && minutes >= 0 && minutes < 60 && hour <= 24) return hour;
  }
  throw InputError("--time-of-day is \"{}\"; give an hour from 0 to 24, as in 15.5 or 15:30",
                   typed);
}

void read_light(RenderPlan& plan, OptionReader& options) {
  const std::string randomize = options.text("randomize");
  const auto drawn = [&](std::string_view name) {
    return randomize != "off" && !options.given(name);
  };
  plan.draws = {drawn("time-of-day"), drawn("cloud"), drawn("visibility"),
                randomize == "each-frame"};
  Daylight& daylight = plan.daylight;
  daylight.day = options.whole_number("day", 1, 366);
  if (!plan.draws.hour) daylight.hour = read_time_of_day(options);
  if (!plan.draws.cloud) daylight.cloud = options.number("cloud", 0, 1);
  if (!plan.draws.visibility) daylight.visibility = options.number("visibility", 10, 1e6, "m");

  plan.view.samples = options.whole_number("samples", 1, most_samples);
  plan.view.shadows = !options.is_on("no-shadows");
  plan.view.reflections = !options.is_on("no-reflections");
  plan.view.gain =
      std::exp2(options.number("exposure", -8, 8, "stops", plan.camera.usual_exposure));
  plan.view.noise = options.number("noise", 0, 64);
}

LidarOptions read_lidar(OptionReader& options) {
  const std::vector<double> elevations = options.numbers("lidar-elevation", 2, 2);
  require_within("LOW of --lidar-elevation", elevations[0], -90, 90, "degrees");
  require_within("HIGH of --lidar-elevation", elevations[1], elevations[0], 90, "degrees");
  return {options.whole_number("lidar-beams", 1, most_lidar_beams),
          options.whole_number("lidar-steps", 1, most_lidar_steps), radians(elevations[0]),
          radians(elevations[1]), options.number("lidar-range", 0.1, 100'000, "m")};
}

void read_outputs(RenderPlan& plan, OptionReader& options) {
  DatasetSpec& spec = plan.spec;
  spec.color_format = options.text("image-format") == "png" ? ColorFormat::png : ColorFormat::jpg;
  spec.normals = plan.view.normals = options.is_on("normals");
  spec.flow = options.is_on("flow");
  if (spec.flow && spec.frames < 2) {
    throw InputError("--flow is between frames, and there is only one; give --frames 2 or more");
  }
  spec.lidar = options.is_on("lidar");
  if (spec.lidar) plan.lidar = read_lidar(options);
  options.refuse_unread({"lidar-beams", "lidar-steps", "lidar-elevation", "lidar-range"},
                        "without --lidar");
  spec.stereo = options.given("stereo");
  if (spec.stereo) plan.stereo_baseline = options.number("stereo", 0.001, 1000, "m");

  constexpr Names<5> formats{"coco", "yolo", "mot", "colmap", "nerf"};
  const std::array<bool*, 5> switches{nullptr, &spec.yolo, &spec.mot, &spec.colmap, &spec.nerf};
  for (const std::size_t format : options.choices("formats", formats)) {
    if (switches.at(format) != nullptr) *switches.at(format) = true;
  }
  constexpr Names<7> countable{"building", "tree", "wall", "sphere", "bus", "car", "pedestrian"};
  for (const std::size_t place : options.choices("boxes", countable)) {
    const std::size_t semantic = find_name(countable.at(place), semantic_class_names).value();
    spec.boxed_classes.push_back(static_cast<SemanticClass>(semantic));
  }
}

void check_target_times(const CameraRoute& route) {
  const double first = route.at(0).time;
  const double last = route.at(route.frames - 1).time;
  if (first >= 0 && last <= latest_target_time) return;
  throw InputError(
      "the frames run from {} to {} s, and targets move from 0 to {} s; give fewer frames, a "
      "higher --rate or --speed, or other times",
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

Shot RenderPlan::shot(std::size_t index) const {
  const TimedPose carrier = camera.route.at(index);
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

void check_render_settings(const Settings& given) {
  OptionReader options(render_options(), given);
  RenderPlan plan;
  plan.seed = options.get<std::uint64_t>("seed");
  const Lens lens(read_intrinsics(options));
  const std::size_t targets = options.given("targets") ? most_targets : 0;
  plan.camera = plan_camera(nullptr, lens.intrinsics(), targets, plan.seed, options);
  plan.spec.frames = plan.camera.route.frames;
  read_light(plan, options);
  read_outputs(plan, options);
}

RenderPlan plan_render(const World& world, const Settings& given) {
  OptionReader options(render_options(), given);
  RenderPlan plan;
  plan.seed = options.get<std::uint64_t>("seed");
  std::vector<Target> targets;
  if (options.given("targets")) {
    plan.target_file = options.get<std::filesystem::path>("targets");
    targets = read_targets(plan.target_file);
  }
  DatasetSpec& spec = plan.spec;
  spec.intrinsics = read_intrinsics(options);
  plan.camera = plan_camera(&world, spec.intrinsics, targets.size(), plan.seed, options);
  spec.frames = plan.camera.route.frames;
  spec.rate = plan.camera.route.rate;
  read_light(plan, options);
  plan.daylight.latitude = radians(world.city.origin.latitude);
  read_outputs(plan, options);
  if (!targets.empty()) check_target_times(plan.camera.route);
  plan.motion = std::make_unique<TargetMotion>(std::move(targets), &world, plan.seed);
  spec.city_name = world.city.name;
  spec.origin = world.city.origin;
  spec.options = options.used();
  return plan;
}

}  // namespace spokecity
