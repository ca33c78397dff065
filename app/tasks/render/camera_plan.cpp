#include "app/tasks/render/camera_plan.h"

#include <fmt/format.h>

#include "formats/dataset/layout.h"
#include "formats/flight/camera_file.h"
#include "sim/target_motion.h"
#include "world/solids.h"

namespace spokecity {
namespace {

constexpr Names<3> built_in_cameras{"pedestrian", "overhead", "orbit"};
constexpr double farthest_camera = 50'000;
constexpr int widest_image = 16'384;
constexpr int most_image_pixels = 7680 * 4320;

/// Nothing for "all".
std::optional<std::size_t> read_frames(OptionReader& options, const std::string& otherwise) {
  const std::string typed = options.text("frames", otherwise);
  if (lower_case(trimmed(typed)) == "all") return std::nullopt;
  const int frames = options.get<int>("frames", otherwise);
  require_within("--frames", frames, 1, most_frames);
  return frames;
}

std::size_t read_counted_frames(OptionReader& options) {
  const std::optional<std::size_t> frames = read_frames(options, "100");
  if (!frames) throw InputError("--frames is all, but this camera has no end; give a number");
  return *frames;
}

double read_frame_rate(OptionReader& options) {
  return options.number("rate", 0.001, 1000, "Hz");
}

double read_flying_speed(OptionReader& options) {
  return options.number("speed", 0.01, 1000, "m/s", 10);
}

double read_walking_speed(OptionReader& options) {
  return options.number("speed", 0.01, 10, "m/s", WalkOptions{}.speed);
}

double read_eye_height(OptionReader& options) {
  return options.number("altitude", 0.1, 10, "m", WalkOptions{}.eye_height);
}

double read_camera_distance(OptionReader& options, const std::string& name, double otherwise) {
  return options.number(name, 0.1, farthest_camera, "m", otherwise);
}

void read_overlaps(OptionReader& options, SurveyOptions& survey) {
  survey.overlap = options.number("overlap", 0, 0.95);
  survey.side_overlap = options.number("side-overlap", 0, 0.95, "", survey.overlap);
}

Vec2 read_camera_center(OptionReader& options, const City& city, const Vec2& otherwise) {
  const auto center = options.get<Vec2>(
      "center", fmt::format("{},{}", number_text(otherwise.x()), number_text(otherwise.y())));
  const Box2 extent = extent_of(city);
  if (extent.exteriorDistance(center) > farthest_camera) {
    throw InputError("--center is {},{}; give a place near the city, which is round {},{}",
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

CameraRoute plan_walk(const World& world, std::uint64_t seed, OptionReader& options) {
  const std::optional<Vec2> lively = lively_pavement(world.city, seed);
  if (!lively) {
    throw InputError("--camera is pedestrian, but the city has no roads; give another camera");
  }
  const WalkOptions walk{read_camera_center(options, world.city, *lively),
                         read_walking_speed(options), read_eye_height(options), seed};
  const std::size_t frames = read_counted_frames(options);
  const double rate = read_frame_rate(options);
  if ((frames - 1) / rate > latest_target_time) {
    throw InputError(
        "a walk of {} frames at --rate {} lasts over {} s; give fewer or a higher rate", frames,
        rate, latest_target_time);
  }
  return walking_route(world, walk, frames, rate);
}

CameraRoute plan_survey(const World& world, const Intrinsics& intrinsics, OptionReader& options) {
  SurveyOptions survey;
  survey.center = read_camera_center(options, world.city, world.city.center);
  const double clear = std::max(survey.altitude, std::ceil(tallest_building(world.city) + 40));
  survey.altitude = read_camera_distance(options, "altitude", clear);
  read_overlaps(options, survey);
  survey.speed = read_flying_speed(options);
  return survey_route(world, intrinsics, survey, read_frames(options, "100"));
}

CameraRoute plan_orbit(const World& world, OptionReader& options) {
  const Vec2 center = read_camera_center(options, world.city, world.city.center);
  const double tallest = tallest_building(world.city);
  const double ground = world.terrain.height_at(center);
  const double framing =
      std::max(std::clamp(world.city.size.minCoeff() / 4, 100.0, 600.0), 2 * tallest);
  const double radius = read_camera_distance(options, "radius", std::round(framing));
  const double clear =
      std::max(0.42 * radius, highest_on_circle(world, center, radius) + 20 - ground);
  const double altitude = read_camera_distance(options, "altitude", std::ceil(clear));
  const Vec3 subject = at_height(center, ground + std::min(tallest, altitude) / 4);
  const std::size_t frames = read_counted_frames(options);
  return orbit_route(subject, radius, ground + altitude, frames, read_frame_rate(options));
}

CameraRoute route_of_file(CameraFile file, OptionReader& options) {
  const std::optional<std::size_t> frames = read_frames(options, "all");

  // A count of frames with no rate spreads them from the start to the end.
  const auto rate_over = [&](double duration) {
    const bool spread = frames > 1U && !options.given("rate") && duration > 0;
    return spread ? (*frames - 1) / duration : read_frame_rate(options);
  };
  CameraRoute route;
  if (file.kind == CameraFileKind::path) {
    const double speed = read_flying_speed(options);
    route = path_route(file.path, speed, rate_over(length_of(file.path) / speed));
  } else if (file.kind == CameraFileKind::flight || (file.timed && options.given("rate"))) {
    const double rate = rate_over(file.track.back().time - file.track.front().time);
    route = resampled_route(std::move(file.track), rate);
  } else {
    if (!file.timed) {
      const double rate = read_frame_rate(options);
      for (std::size_t i = 0; i < file.track.size(); ++i) file.track[i].time = i / rate;
    }
    route = listed_route(std::move(file.track));
  }
  if (frames > route.frames) {
    throw InputError("--frames is {}, but {} gives only {}; ask for fewer", *frames,
                     options.text("camera"), route.frames);
  }
  route.frames = frames.value_or(route.frames);
  return route;
}

std::filesystem::path camera_file_named(const std::string& typed) {
  std::filesystem::path file = typed;
  std::error_code error;
  if (!file.has_extension() && !std::filesystem::exists(file, error)) {
    throw InputError("--camera is \"{}\"; give pedestrian, overhead, orbit or a CSV file", typed);
  }
  return file;
}

/// Reads all that a route of this name could, or a file's where the name is empty. Returns the
/// count of frames, or 2 where that depends on the city or the file.
std::size_t check_route_options(std::string_view name, OptionReader& options) {
  if (name != "overhead") read_frame_rate(options);
  if (name.empty()) {
    camera_file_named(options.text("camera"));
  } else {
    options.get<Vec2>("center", "0,0");
    read_camera_distance(options, "altitude", 1);
  }
  if (name == "pedestrian") {
    read_walking_speed(options);
    read_eye_height(options);
    return read_counted_frames(options);
  }
  if (name == "orbit") {
    read_camera_distance(options, "radius", 1);
    return read_counted_frames(options);
  }
  if (SurveyOptions survey; name == "overhead") read_overlaps(options, survey);
  read_flying_speed(options);
  return read_frames(options, "all").value_or(2);
}

void read_aim(CameraPlan& plan, double usual_pitch, bool carrier_tilts, std::size_t target_count,
              OptionReader& options) {
  if (options.given("track")) {
    if (target_count == 0) throw InputError("--track names a target; give --targets with it");
    plan.tracked = options.whole_number("track", 1, static_cast<int>(target_count)) - 1;
    options.refuse_unread({"pitch", "yaw", "mount"}, "with --track");
    return;
  }
  plan.mount.pitch = radians(options.number("pitch", -90, 90, "degrees", usual_pitch));
  plan.mount.yaw = radians(options.number("yaw", -360, 360, "degrees"));
  plan.mount.level = carrier_tilts && options.text("mount") == "level";
}

}  // namespace

Intrinsics read_intrinsics(OptionReader& options) {
  const std::string typed = options.text("size");
  const auto size = parse_numbers(lower_case(typed), 'x');
  const auto fits = [](double side) {
    return side >= 1 && side <= widest_image && side == std::floor(side);
  };
  if (!size || size->size() != 2 || !std::ranges::all_of(*size, fits) ||
      size->front() * size->back() > most_image_pixels) {
    throw InputError("--size is \"{}\"; give pixels as in 640x480, at most {} a side and {} in all",
                     typed, widest_image, most_image_pixels);
  }
  Intrinsics intrinsics{static_cast<int>(size->front()), static_cast<int>(size->back())};
  if (options.given("intrinsics")) {
    options.refuse_unread({"fov"}, "with --intrinsics");
    const std::vector<double> k = options.numbers("intrinsics", 4, 4);
    require_within("FX of --intrinsics", k[0], intrinsics.width / 100.0, 1e6, "pixels");
    require_within("FY of --intrinsics", k[1], intrinsics.height / 100.0, 1e6, "pixels");
    require_within("CX of --intrinsics", k[2], -intrinsics.width, 2 * intrinsics.width, "pixels");
    require_within("CY of --intrinsics", k[3], -intrinsics.height, 2 * intrinsics.height, "pixels");
    intrinsics = {intrinsics.width, intrinsics.height, k[0], k[1], k[2], k[3]};
  } else {
    const double fov = radians(options.number("fov", 0.5, 170, "degrees"));
    intrinsics = pinhole_intrinsics(intrinsics.width, intrinsics.height, fov);
  }
  if (options.given("distortion")) {
    std::vector<double> lens = options.numbers("distortion", 4, 5);
    lens.resize(5);
    for (const double value : lens) require_within("a number in --distortion", value, -100, 100);
    intrinsics.distortion = {lens[0], lens[1], lens[2], lens[3], lens[4]};
  }
  return intrinsics;
}

CameraPlan plan_camera(const World* world, const Intrinsics& intrinsics, std::size_t target_count,
                       std::uint64_t seed, OptionReader& options) {
  const std::string camera = options.text("camera");
  const std::optional<std::size_t> built_in = find_name(camera, built_in_cameras);
  const std::string_view name = built_in ? built_in_cameras.at(*built_in) : "";
  CameraPlan plan;
  double usual_pitch = 0;
  bool carrier_tilts = false;
  if (world == nullptr) {
    plan.route.frames = check_route_options(name, options);
    carrier_tilts = name.empty();
  } else if (name == "pedestrian") {
    plan.route = plan_walk(*world, seed, options);
    usual_pitch = 6;
    plan.usual_exposure = 0.6;
  } else if (name == "overhead") {
    plan.route = plan_survey(*world, intrinsics, options);
    usual_pitch = -90;
  } else if (name == "orbit") {
    plan.route = plan_orbit(*world, options);
  } else {
    plan.file = camera_file_named(camera);
    CameraFile file = read_camera_file(plan.file);
    usual_pitch = file.kind == CameraFileKind::poses ? 0 : -20;
    carrier_tilts = file.kind != CameraFileKind::path;
    plan.route = route_of_file(std::move(file), options);
  }
  read_aim(plan, usual_pitch, carrier_tilts, target_count, options);
  options.refuse_unread(
      {"rate", "speed", "center", "altitude", "radius", "overlap", "side-overlap", "mount"},
      "with --camera " + camera);
  if (plan.route.frames > most_frames) {
    throw InputError("--camera {} gives {} frames and the limit is {}; give fewer with --frames",
                     camera, plan.route.frames, most_frames);
  }
  return plan;
}

}  // namespace spokecity
