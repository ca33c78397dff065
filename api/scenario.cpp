#include <fmt/core.h>
#include <spokecity/spokecity.h>

#include <mutex>

#include "api/public_error.h"
#include "formats/city/city_file.h"
#include "formats/targets/target_file.h"
#include "pipeline/planning/plan.h"
#include "sim/target_motion.h"
#include "world/base/input_error.h"
#include "world/base/version.h"
#include "world/city_limits.h"

namespace spokecity {
namespace {

Vec3 checked_point(const Point& point) {
  Vec3 vector(point.east, point.north, point.up);
  if (!(vector.array().abs() <= 2 * farthest_coordinate).all()) {
    throw Error(fmt::format("the point {}, {}, {} is not within {} m of the origin", point.east,
                            point.north, point.up, 2 * farthest_coordinate));
  }
  return vector;
}

Point public_point(const Vec3& point) {
  return {point.x(), point.y(), point.z()};
}

}  // namespace

struct Scenario::Contents {
  World world;
  Obstacles obstacles;
  TargetMotion motion;

  Contents(const std::string& city_file, const std::string& target_file, std::uint64_t seed)
      : world(read_world(city_file)),
        obstacles(world),
        motion(target_file.empty() ? std::vector<Target>() : read_targets(target_file), &world,
               seed) {}

  /// The last airspace again, if it was for the same rules and area.
  std::shared_ptr<const Airspace> airspace_for(const PlanOptions& options) const {
    const Box2 area = area_to_plan_in(obstacles, options);
    std::unique_lock lock(mutex_);
    std::shared_ptr<const Airspace> airspace = last_airspace_;
    lock.unlock();
    if (airspace && airspace->rules() == options.rules && airspace->area().isApprox(area, 0)) {
      return airspace;
    }
    airspace = std::make_shared<const Airspace>(obstacles, options.rules, area);
    lock.lock();
    return last_airspace_ = airspace;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const Airspace> last_airspace_;
};

const char* library_version() {
  static const std::string text(version());
  return text.c_str();
}

Scenario::Scenario(const std::string& city_file, const std::string& target_file, std::uint64_t seed)
    : contents_(with_public_error(
          [&] { return std::make_shared<const Contents>(city_file, target_file, seed); })) {}

double Scenario::latitude() const {
  return contents_->world.city.origin.latitude;
}

double Scenario::longitude() const {
  return contents_->world.city.origin.longitude;
}

double Scenario::ground_height(double east, double north) const {
  return contents_->world.terrain.height_at(plan_of(checked_point({east, north})));
}

double Scenario::surface_height(double east, double north) const {
  return contents_->obstacles.lowest_clear(plan_of(checked_point({east, north})), 0).first;
}

std::optional<Hit> Scenario::first_hit(const Point& from, const Point& to) const {
  const auto met = contents_->obstacles.first_collision(checked_point(from), checked_point(to));
  if (!met) return std::nullopt;
  return Hit{std::string(name_of(met->obstacle.kind, obstacle_kind_names)), met->obstacle.id,
             public_point(met->point)};
}

std::size_t Scenario::target_count() const {
  return contents_->motion.targets().size();
}

TargetPose Scenario::target_pose(std::size_t id, double time) const {
  return with_public_error([&] {
    require_within("the target's id", id, 1, target_count());
    require_within("the time", time, 0, latest_target_time, "s");
    const Pose pose = contents_->motion.pose_at(id - 1, time);
    const TargetKind kind = contents_->motion.targets()[id - 1].kind;
    return TargetPose{std::string(name_of(kind, target_kind_names)), public_point(pose.position),
                      pose.heading, pose.pitch, pose.roll};
  });
}

PathAnswer Scenario::plan(const PathRequest& request) const {
  const auto above_ground = [&](const Point& point) {
    return checked_point(
        {point.east, point.north, point.up - ground_height(point.east, point.north)});
  };
  const PlanResult result = with_public_error([&] {
    PlanningOptions options{
        .start = above_ground(request.start),
        .goal = above_ground(request.goal),
        .rules = {.vehicle = request.fixed_wing ? Airframe::fixed_wing : Airframe::multirotor,
                  .clearance = request.clearance,
                  .ceiling = request.ceiling,
                  .turn_radius = request.turn_radius,
                  .max_climb = request.max_climb,
                  .max_descent = request.max_descent,
                  .pass_under = request.pass_under},
        .search = {.seed = request.seed}};
    if (!request.planner.empty()) options.planner = planner_named(request.planner);
    const PlanOptions query = plan_query_of(options);
    require_valid(query);
    return plan_path(*contents_->airspace_for(query), query);
  });
  PathAnswer answer{{}, result.score.length, result.score.nearest.clearance, result.failure.text()};
  answer.points.reserve(result.path.size());
  for (const Vec3& point : result.path) answer.points.push_back(public_point(point));
  return answer;
}

}  // namespace spokecity
