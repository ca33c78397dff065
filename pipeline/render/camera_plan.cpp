#include "pipeline/render/camera_plan.h"

#include "formats/flight/camera_file.h"
#include "pipeline/motion/fly.h"
#include "pipeline/render/clear_views.h"
#include "pipeline/simulation/models.h"
#include "world/solids.h"

namespace spokecity {
namespace {

/// Nothing for all.
std::optional<std::size_t> frame_count(CameraOptions& camera, int otherwise) {
  const int frames = settled(camera.frames, otherwise);
  return frames == all_frames ? std::nullopt : std::optional<std::size_t>(frames);
}

Vec2 camera_center(CameraOptions& camera, const City& city, const Vec2& otherwise) {
  Vec2 center = settled(camera.center, otherwise);
  if (extent_of(city).exteriorDistance(center) > farthest_camera) {
    throw InputError("@center is {},{}; give a place near the city, which is round {},{}",
                     center.x(), center.y(), city.center.x(), city.center.y());
  }
  return center;
}

/// The highest roof or ground within a street's width of a circle.
double highest_on_circle(const World& world, const Vec2& center, double radius) {
  double highest = -INFINITY;
  for (int degree = 0; degree < 360; ++degree) {
    const Vec2 place = center + radius * rotation_vector(radians(degree));
    highest = std::max(highest, world.terrain.height_at(place));
  }
  for (const Building& building : world.city.buildings) {
    const Box2 box = bounds_of(outline_of(building.body.footprint));
    if (std::abs((box.center() - center).norm() - radius) > box.diagonal().norm() / 2 + 20) {
      continue;
    }
    highest = std::max(highest, base_of(building, world.terrain) + building.body.height);
  }
  return highest;
}

CameraRoute plan_walk(const World& world, std::uint64_t seed, CameraOptions& camera) {
  const std::optional<Vec2> lively = lively_pavement(world.city, seed);
  if (!lively) {
    throw InputError("@camera is pedestrian, but the city has no roads; give another camera");
  }
  const WalkOptions walk{camera_center(camera, world.city, *lively),
                         settled(camera.speed, WalkOptions{}.speed),
                         settled(camera.altitude, WalkOptions{}.eye_height), seed};
  const std::size_t frames = settled(camera.frames, usual_frames);
  const double rate = settled(camera.rate, usual_frame_rate);
  if ((frames - 1) / rate > latest_target_time) {
    throw InputError("a walk of {} frames at @rate {} lasts over {} s; give fewer or a higher rate",
                     frames, rate, latest_target_time);
  }
  return walking_route(world, walk, frames, rate);
}

CameraRoute plan_survey(const World& world, const Intrinsics& intrinsics, CameraOptions& camera) {
  const SurveyOptions usual;
  const double clear = std::max(usual.altitude, std::ceil(tallest_building(world.city) + 40));
  const SurveyOptions survey{camera_center(camera, world.city, world.city.center),
                             settled(camera.altitude, clear), camera.overlap,
                             settled(camera.side_overlap, camera.overlap),
                             settled(camera.speed, usual.speed)};
  return survey_route(world, intrinsics, survey, frame_count(camera, usual_frames));
}

CameraRoute plan_orbit(const World& world, CameraOptions& camera) {
  const Vec2 center = camera_center(camera, world.city, world.city.center);
  const double tallest = tallest_building(world.city);
  const double ground = world.terrain.height_at(center);
  const double framing =
      std::max(std::clamp(world.city.size.minCoeff() / 4, 100.0, 600.0), 2 * tallest);
  const double radius = settled(camera.radius, std::round(framing));
  const double clear =
      std::max(0.42 * radius, highest_on_circle(world, center, radius) + 20 - ground);
  const double altitude = settled(camera.altitude, std::ceil(clear));
  const Vec3 subject = at_height(center, ground + std::min(tallest, altitude) / 4);
  return orbit_route(subject, radius, ground + altitude, settled(camera.frames, usual_frames),
                     settled(camera.rate, usual_frame_rate));
}

CameraRoute plan_stills(const World& world, std::shared_ptr<const Obstacles> obstacles,
                        const TargetMotion& motion, const Intrinsics& intrinsics,
                        std::uint64_t seed, CameraOptions& camera) {
  const std::size_t frames = settled(camera.frames, usual_frames);
  const double rate = settled(camera.rate, 1);
  if (!motion.targets().empty() && (frames - 1) / rate > latest_target_time) {
    throw InputError("{} stills at @rate {} last over {} s; give fewer or a higher rate", frames,
                     rate, latest_target_time);
  }
  const double narrower =
      std::min(intrinsics.width / intrinsics.fx, intrinsics.height / intrinsics.fy);
  const StillsOptions options{{camera.altitude_range[0], camera.altitude_range[1]},
                              {radians(camera.pitch_range[0]), radians(camera.pitch_range[1])},
                              std::min(0.7 * std::atan(narrower / 2), radians(20)),
                              seed};
  return stills_route(world, std::move(obstacles), motion, options, frames, rate);
}

/// Makes a path's file that of the flight along it.
std::shared_ptr<const InertialFlight> fly_camera(const World& world, const Obstacles& obstacles,
                                                 std::uint64_t seed, CameraFile& file,
                                                 CameraOptions& camera, Warnings& warnings) {
  if (file.kind != CameraFileKind::path) {
    throw InputError(
        "@model flies a path, and {} holds poses or a flight; give a file from `spokecity plan`",
        camera.file()->string());
  }
  FlightOptions options{.wind = camera.wind,
                        .gusts = camera.gusts,
                        .seed = seed,
                        .rate = 1 / flight_step,
                        .model = camera.model};
  double& speed = load_model(camera.model)->spec.airframe() == Airframe::fixed_wing
                      ? options.airspeed
                      : options.speed;
  speed = settled(camera.speed, speed);
  FlightSensing sensing{world.city.origin};
  FlightResult result = fly_path(obstacles, file.path, options, warnings, {}, &sensing);
  if (result.outcome != FlightOutcome::completed) {
    throw InputError("the aircraft {}; plan with more clearance, or give a lower @speed",
                     flight_failure(result));
  }
  file = {.kind = CameraFileKind::flight, .timed = true};
  file.track.reserve(result.log.samples.size());
  for (const FlightSample& sample : result.log.samples)
    file.track.push_back({sample.time, sample.pose});
  settled(camera.rate, 20);
  return std::make_shared<InertialFlight>(
      InertialFlight{std::move(result.log), std::move(sensing.log)});
}

/// Looks at no more than a few thousand frames, evenly spread.
void warn_of_buried_cameras(const Obstacles& obstacles, const CameraRoute& route,
                            Warnings& warnings) {
  for (std::size_t index = 0; index < route.frames; index += 1 + route.frames / 2000) {
    const Vec3 eye = route.at(index).pose.position;
    const std::optional<Encounter> inside = obstacles.first_collision(eye, eye);
    if (!inside || inside->obstacle.kind == ObstacleKind::tree) continue;
    warnings.push_back(Message(
        "in frame {} the camera is inside {}: it is at {:.1f} m, where the ground is at {:.1f} m",
        index, obstacles.describe(inside->obstacle), eye.z(), obstacles.ground_at(plan_of(eye))));
    return;
  }
}

CameraRoute route_of_file(CameraFile file, CameraOptions& camera) {
  const std::string name = camera.file()->string();
  const bool is_path = file.kind == CameraFileKind::path;
  if (is_path ? camera.level_mount && !camera.track : camera.speed && camera.model.empty()) {
    throw InputError("{} has no effect with @camera {}; leave it out",
                     Message::option(is_path ? "mount" : "speed"), name);
  }
  if (!is_path) settled(camera.level_mount, false);
  const std::optional<std::size_t> frames = frame_count(camera, all_frames);

  // A count of frames with no rate spreads them from the start to the end.
  const auto rate_over = [&](double duration) {
    const bool spread = frames > 1U && !camera.rate && duration > 0;
    return spread ? (*frames - 1) / duration : settled(camera.rate, usual_frame_rate);
  };
  CameraRoute route;
  if (is_path) {
    const double speed = settled(camera.speed, SurveyOptions{}.speed);
    route = path_route(file.path, speed, rate_over(length_of(file.path) / speed));
  } else if (file.kind == CameraFileKind::flight || (file.timed && camera.rate)) {
    const double rate = rate_over(file.track.back().time - file.track.front().time);
    route = resampled_route(std::move(file.track), rate);
  } else {
    if (!file.timed) {
      const double rate = settled(camera.rate, usual_frame_rate);
      for (std::size_t i = 0; i < file.track.size(); ++i) file.track[i].time = i / rate;
    }
    route = listed_route(std::move(file.track), file.timed);
  }
  if (frames > route.frames) {
    throw InputError("@frames is {}, but {} gives only {}; ask for fewer", *frames, name,
                     route.frames);
  }
  route.frames = frames.value_or(route.frames);
  return route;
}

}  // namespace

Intrinsics intrinsics_of(const LensOptions& lens) {
  const int width = lens.size.x();
  const int height = lens.size.y();
  const std::vector<double>& k = lens.intrinsics;
  if (!k.empty()) {
    require_within("FX of @intrinsics", k[0], width / 100.0, 1e6, "pixels");
    require_within("FY of @intrinsics", k[1], height / 100.0, 1e6, "pixels");
    require_within("CX of @intrinsics", k[2], -width, 2 * width, "pixels");
    require_within("CY of @intrinsics", k[3], -height, 2 * height, "pixels");
  }
  std::vector<double> bend = lens.distortion;
  if (lens.model == LensModel::fisheye && bend.size() == 5) {
    throw InputError("@distortion has 5 numbers; give a fisheye's K1,K2,K3,K4");
  }
  bend.resize(5);
  for (const double value : bend) require_within("a number in @distortion", value, -100, 100);

  Intrinsics intrinsics = pinhole_intrinsics(width, height, radians(lens.fov));
  if (lens.model == LensModel::equirectangular) {
    return {width,         height, width / (2 * pi), height / pi, intrinsics.cx,
            intrinsics.cy, {},     lens.model};
  }
  if (lens.model == LensModel::fisheye) {
    intrinsics.fx = intrinsics.fy = width / radians(lens.fov);
    intrinsics.distortion = {.k1 = bend[0], .k2 = bend[1], .k3 = bend[2], .k4 = bend[3]};
  } else {
    intrinsics.distortion = {bend[0], bend[1], bend[2], bend[3], bend[4]};
  }
  intrinsics.model = lens.model;
  if (!k.empty()) return {width, height, k[0], k[1], k[2], k[3], intrinsics.distortion, lens.model};
  // A fisheye's corners must not reach beyond the direction straight behind it.
  const double widest =
      intrinsics.is_wide() ? std::floor(360 * width / std::hypot(width + 2, height + 2)) : 170;
  require_within("@fov", lens.fov, 0.5, widest, "degrees");
  return intrinsics;
}

void check_camera(const CameraOptions& camera, std::size_t target_count) {
  std::error_code error;
  if (const auto* file = camera.file();
      file != nullptr && !file->has_extension() && !exists(*file, error)) {
    throw InputError("@camera is \"{}\"; give pedestrian, overhead, orbit, stills or a CSV file",
                     file->string());
  }
  const bool walks = camera.is(BuiltInCamera::pedestrian);
  if (camera.frames == all_frames && camera.file() == nullptr &&
      !camera.is(BuiltInCamera::overhead)) {
    throw InputError("@frames is all, but this camera has no end; give a number");
  }
  if (walks && camera.speed) require_within("@speed", *camera.speed, 0.01, 10, "m/s");
  if (walks && camera.altitude) require_within("@altitude", *camera.altitude, 0.1, 10, "m");
  if (!camera.track) return;
  if (camera.is(BuiltInCamera::stills))
    throw InputError("@track has no effect with @camera stills; leave it out");
  if (target_count == 0) throw InputError("@track names a target; give @targets with it");
  require_within("@track", *camera.track, 1, target_count);
}

CameraPlan plan_camera(const World& world, const TargetMotion& motion, const Intrinsics& intrinsics,
                       std::uint64_t seed, CameraOptions& camera, Warnings& warnings) {
  const auto obstacles = std::make_shared<const Obstacles>(world);
  CameraPlan plan;
  double usual_pitch = 0;
  if (camera.is(BuiltInCamera::pedestrian)) {
    plan.route = plan_walk(world, seed, camera);
    usual_pitch = 6;
    plan.usual_exposure = 0.6;
  } else if (camera.is(BuiltInCamera::overhead)) {
    plan.route = lifted_over_solids(plan_survey(world, intrinsics, camera), obstacles);
    usual_pitch = -90;
  } else if (camera.is(BuiltInCamera::orbit)) {
    plan.route = lifted_over_solids(plan_orbit(world, camera), obstacles);
  } else if (camera.is(BuiltInCamera::stills)) {
    plan.route = plan_stills(world, obstacles, motion, intrinsics, seed, camera);
  } else {
    CameraFile file = read_camera_file(*camera.file(), warnings);
    usual_pitch = file.kind == CameraFileKind::poses ? 0 : -20;
    if (!camera.model.empty())
      plan.flight = fly_camera(world, *obstacles, seed, file, camera, warnings);
    plan.route = route_of_file(std::move(file), camera);
  }
  if (camera.track) {
    plan.tracked = *camera.track - 1;
  } else {
    plan.mount.pitch = radians(settled(camera.pitch, usual_pitch));
    plan.mount.yaw = radians(camera.yaw);
    plan.mount.level = camera.file() != nullptr && camera.level_mount.value_or(false);
  }
  if (plan.route.frames > most_frames) {
    throw InputError("this @camera gives {} frames and the limit is {}; give fewer with @frames",
                     plan.route.frames, most_frames);
  }
  if (camera.file() != nullptr || camera.is(BuiltInCamera::pedestrian))
    warn_of_buried_cameras(*obstacles, plan.route, warnings);
  return plan;
}

}  // namespace spokecity
