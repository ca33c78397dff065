#include "pipeline/learning/episode.h"

#include "sim/render/render_depth.h"
#include "sim/render/render_view.h"

namespace spokecity {
namespace {

/// At an action of 1, in metres and radians a second.
constexpr double action_climb = 2;
constexpr double action_turn = 1.5;

/// Metres a second of climb that the geofence allows for each metre below the ceiling.
constexpr double geofence_gain = 0.7;

/// Metres above the ground. The geofence slows a descent towards it likewise.
constexpr double geofence_floor = 1.5;

/// In the heading's frame: 48 level, then 8 at 25 degrees up and 8 as far down. Each ring goes
/// counter-clockwise from straight ahead.
const std::array<Vec3, Episode::ray_count>& ray_directions() {
  static const auto directions = [] {
    std::array<Vec3, Episode::ray_count> all;
    auto* next = all.begin();
    for (const auto& [count, elevation] : {std::pair(48, 0), {8, 25}, {8, -25}}) {
      const Vec2 rise = rotation_vector(radians(elevation));
      for (int ray = 0; ray < count; ++ray) {
        *next++ = at_height(rotation_vector(2 * pi * ray / count) * rise.x(), rise.y());
      }
    }
    return all;
  }();
  return directions;
}

/// A ring round a point, even where something hides it.
void mark_point(CameraView& view, const Lens& lens, const Vec3& point) {
  const Vec3 seen = view.world_from_camera.inverse() * point;
  if (seen.z() < 1) return;
  const Vec2 center = project(lens.intrinsics(), seen);
  const double radius = std::max(2 * lens.intrinsics().fx / seen.z(), 6.0);
  constexpr std::array<double, 3> color{255, 214, 0};
  for (int y = 0; y < view.color.height; ++y) {
    for (int x = 0; x < view.color.width; ++x) {
      const double cover = std::min(1.7 - std::abs((Vec2(x, y) - center).norm() - radius), 1.0);
      for (std::size_t channel = 0; cover > 0 && channel < color.size(); ++channel) {
        std::uint8_t& byte = view.color.bytes[3 * (y * view.color.width + x) + channel];
        byte = std::lround(std::lerp(byte, color[channel], cover));
      }
    }
  }
}

}  // namespace

void Episode::check(std::optional<std::size_t> city_index, std::optional<std::size_t> query) const {
  const std::vector<PoolCity>& cities = pool_->cities;
  require_within("@city", city_index.value_or(0), 0, cities.size() - 1.0);
  require_within("@query", query.value_or(0), 0, query_count(cities[0]) - 1.0);
}

void Episode::reset(std::optional<std::size_t> city_index, std::optional<std::size_t> query) {
  const std::vector<PoolCity>& cities = pool_->cities;
  Random random(draws_.next(), "episode");
  city_ = city_index.value_or(random.integer(0, static_cast<int>(cities.size()) - 1));
  cursor_ = {};
  simulation_.reset();
  steps_ = 0;
  const auto [start, start_time] = begin(query, random);
  SimulationOptions settings = options().simulation;
  settings.seed = random.next();
  settings.start_time = start_time;
  simulation_.emplace(city().world, settings);
  simulation_->add(pool_->model, simulation_->placement(*pool_->model, start));
  forward_ = heading_vector(start.heading);
  chase_forward_ = chases_velocity() ? plan_of(goal() - start.position).normalized() : forward_;
}

double Episode::height() const {
  return body().position.z() -
         city().world.surroundings->terrain().height_at(plan_of(body().position));
}

Vec3 Episode::in_heading_frame(const Vec3& vector) const {
  return {forward_.dot(plan_of(vector)), cross(forward_, plan_of(vector)), vector.z()};
}

StepResult Episode::step(const Action& action) {
  const auto part = [&action](int index) { return std::clamp(action[index], -1.0, 1.0); };
  Vec2 level = forward_ * part(0) + left_of(forward_) * part(1);
  level *= options().speed / std::max(level.norm(), 1.0);
  const Vec3 from = body().position;
  const double ground_rise =
      city().world.surroundings->terrain().gradient_at(plan_of(from)).dot(plan_of(body().velocity));
  const double climb =
      std::clamp(action_climb * part(2), geofence_gain * (geofence_floor - height()) + ground_rise,
                 geofence_gain * (options().ceiling - height()) + ground_rise);
  simulation_->command(0, velocity_command(at_height(level, climb), {}, action_turn * part(3)));
  simulation_->step(1 / options().control_rate);
  ++steps_;
  const Vec2 nose = plan_of(body().world_from_body * Vec3::UnitX());
  if (nose.norm() > 1e-3) forward_ = nose.normalized();
  const double followed = 1.5 / options().control_rate;
  const Vec2 onward =
      chases_velocity() ? Vec2(plan_of(body().velocity) / options().speed) : forward_;
  chase_forward_ = (chase_forward_ + followed * onward).normalized();
  StepResult result = judge(from);
  result.truncated = !result.terminated && out_of_time();
  return result;
}

std::size_t Episode::value_count() const {
  return own_values + task_value_count() +
         (options().observation == Observation::rays ? ray_count : 0);
}

void Episode::observe(std::span<float> values) {
  const Vec3 velocity = in_heading_frame(body().velocity) / (1.25 * options().speed);
  std::ranges::copy(velocity, values.begin());
  values[3] = (body().world_from_body * body().rates).z() / (1.25 * action_turn);
  values[4] = height() / options().ceiling;
  observe_task(values.subspan(own_values, task_value_count()));
  if (options().observation == Observation::rays) cast_rays(values.last(ray_count));
  for (float& value : values) value = std::clamp(value, -1.0F, 1.0F);
}

void Episode::cast_rays(std::span<float> ranges) {
  const SimulatedWorld& world = city().world;
  const Vec3& origin = body().position;
  const double range = options().range;
  if (world.targets) {
    world.targets->seek(cursor_, time());
    world.targets->find_near(origin, range, cursor_, near_targets_);
  }
  for (std::size_t ray = 0; ray < ray_count; ++ray) {
    const Vec3& local = ray_directions()[ray];
    const Vec3 direction =
        at_height(forward_ * local.x() + left_of(forward_) * local.y(), local.z());
    auto hit = world.surroundings->cast(origin, direction, range);
    if (world.targets) {
      world.targets->cast(origin, direction, range, time(), cursor_, near_targets_, hit);
    }
    ranges[ray] = hit ? hit->distance / range : 1;
  }
}

std::vector<Pose> Episode::target_poses() {
  const auto& targets = city().world.targets;
  std::vector<Pose> poses(targets ? targets->shapes().size() : 0);
  for (std::size_t i = 0; i < poses.size(); ++i) poses[i] = targets->pose_at(i, time(), cursor_);
  return poses;
}

void Episode::observe_depth(std::span<std::uint8_t> pixels) {
  const Pose camera{body().position, heading_of(forward_), camera_pitch()};
  const std::vector<float> depth = render_depth(PosedScene(*city().scene, target_poses()),
                                                pool_->depth_lens, world_from_camera(camera));
  const auto per_metre = static_cast<float>(255 / options().range);
  for (std::size_t i = 0; i < depth.size(); ++i) {
    const float steps = depth[i] == 0 ? 255 : std::min(depth[i] * per_metre + 0.5F, 255.0F);
    pixels[i] = static_cast<std::uint8_t>(steps);
  }
}

CameraView Episode::chase_view(const Lens& lens) {
  const AircraftModel& model = *pool_->model;
  const double pitch = std::min(camera_pitch(), radians(-10));
  const Vec3 back = -at_height(chase_forward_ * std::cos(pitch - 0.25), std::sin(pitch - 0.25));
  const double usual = 7 * model.radius;
  const auto wall = city().world.surroundings->cast(body().position, back, usual);
  const Pose camera{body().position + back * (wall ? 0.9 * wall->distance : usual),
                    heading_of(chase_forward_), pitch};
  const std::array shown{PosedAircraft{Airframe::multirotor, model.bounds, body().transform(), 1}};
  const auto scene = city().site->scene(true);
  CameraView view = render_view(PosedScene(*scene, target_poses(), shown, time()), lens,
                                world_from_camera(camera), light_of({.hour = 13}), {.gain = 1.15F});
  mark_point(view, lens, goal());
  return view;
}

}  // namespace spokecity
