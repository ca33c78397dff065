#include <fmt/core.h>
#include <spokecity/spokecity.h>

#include "api/public_error.h"
#include "api/scenario_contents.h"
#include "formats/city/city_file.h"
#include "formats/targets/target_file.h"
#include "pipeline/motion/targets.h"
#include "pipeline/planning/plan.h"
#include "world/base/version.h"
#include "world/path_limits.h"

namespace spokecity {

Vec3 checked_point(const Point& point) {
  Vec3 vector(point.east, point.north, point.up);
  if (!(vector.array().abs() <= farthest_path_coordinate).all()) {
    throw Error(fmt::format("the point {}, {}, {} is not within {} m of the origin", point.east,
                            point.north, point.up, farthest_path_coordinate));
  }
  return vector;
}

Hit public_hit(const Encounter& encounter) {
  return {std::string(name_of(encounter.obstacle.kind, obstacle_kind_names)), encounter.obstacle.id,
          public_point(encounter.point)};
}

std::vector<std::string> public_texts(const std::vector<Message>& messages) {
  std::vector<std::string> texts;
  texts.reserve(messages.size());
  for (const Message& message : messages) texts.push_back(message.text());
  return texts;
}

Scenario ScenarioAccess::make(FlightSite site, std::vector<Target> targets, std::uint64_t seed,
                              Warnings warnings) {
  auto motion = start_targets(std::move(targets), site.world(), seed, warnings);
  return Scenario(std::make_shared<const Contents>(
      Contents{std::move(site), std::move(motion), seed, public_texts(warnings)}));
}

const char* library_version() {
  static const std::string text(version());
  return text.c_str();
}

Scenario::Scenario(const std::string& city_file, const std::string& target_file, std::uint64_t seed)
    : Scenario(with_public_error([&] {
        Warnings warnings;
        FlightSite site = FlightSite::holding(read_world(city_file, warnings));
        return ScenarioAccess::make(
            std::move(site),
            target_file.empty() ? std::vector<Target>() : read_targets(target_file), seed,
            warnings);
      })) {}

Scenario::Scenario(std::shared_ptr<const Contents> contents) : contents_(std::move(contents)) {}

const std::vector<std::string>& Scenario::warnings() const {
  return contents_->warnings;
}

double Scenario::latitude() const {
  return contents_->site.origin().latitude;
}

double Scenario::longitude() const {
  return contents_->site.origin().longitude;
}

double Scenario::ground_height(double east, double north) const {
  return contents_->site.world()->terrain.height_at(plan_of(checked_point({east, north})));
}

double Scenario::surface_height(double east, double north) const {
  return contents_->site.obstacles()->lowest_clear(plan_of(checked_point({east, north})), 0).first;
}

std::optional<Hit> Scenario::first_hit(const Point& from, const Point& to) const {
  const auto met =
      contents_->site.obstacles()->first_collision(checked_point(from), checked_point(to));
  if (!met) return std::nullopt;
  return public_hit(*met);
}

std::size_t Scenario::target_count() const {
  return contents_->motion->targets().size();
}

TargetPose Scenario::target_pose(std::size_t id, double time) const {
  return with_public_error([&] {
    require_within("the target's id", id, 1, target_count());
    require_within("the time", time, 0, latest_target_time, "s");
    const Pose pose = contents_->motion->pose_at(id - 1, time);
    const TargetKind kind = contents_->motion->targets()[id - 1].kind;
    return TargetPose{std::string(name_of(kind, target_kind_names)), public_point(pose.position),
                      pose.heading, pose.pitch, pose.roll};
  });
}

PathAnswer Scenario::plan(const PathRequest& request) const {
  const PlanResult result = with_public_error([&] {
    PlanningOptions options{
        .start = checked_point(request.start),
        .goal = checked_point(request.goal),
        .rules = {.vehicle = request.fixed_wing ? Airframe::fixed_wing : Airframe::multirotor,
                  .clearance = request.clearance,
                  .ceiling = request.ceiling,
                  .turn_radius = request.turn_radius,
                  .max_climb = request.max_climb,
                  .max_descent = request.max_descent,
                  .pass_under = request.pass_under},
        .search = {.seed = request.seed},
        .elevations = true};
    if (!request.planner.empty()) options.planner = planner_named(request.planner);
    Warnings also_in_the_result;
    return plan_flight(contents_->site, options, also_in_the_result);
  });
  PathAnswer answer{{}, result.score.length, result.score.nearest.clearance, result.failure.text()};
  answer.points.reserve(result.path.size());
  for (const Vec3& point : result.path) answer.points.push_back(public_point(point));
  return answer;
}

}  // namespace spokecity
