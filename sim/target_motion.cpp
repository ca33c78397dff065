#include "sim/target_motion.h"

#include <algorithm>

#include "sim/targets/patterns.h"
#include "sim/traffic/traffic.h"
#include "world/base/input_error.h"

namespace spokecity {

struct TargetMotion::State {
  explicit State(std::vector<Target> all) : targets(std::move(all)) {}

  std::vector<Target> targets;
  Terrain flat;
  Decks decks{{}, flat};
  std::vector<Course> courses;
  std::unique_ptr<Traffic> traffic;
  std::vector<std::size_t> by_road;  ///< The traffic's members, as indices of targets.
  Warnings warnings;

  Pose pose_of(std::size_t index, const PlanPose& plan) const {
    return pose_over(decks, targets[index], plan);
  }
};

TargetMotion::TargetMotion(std::vector<Target> targets, const World* world, std::uint64_t seed)
    : state_(std::make_unique<State>(std::move(targets))) {
  if (world != nullptr) state_->decks = Decks(*world);
  std::optional<Box2> bounds;
  if (world != nullptr) bounds = world->city.bounds();
  for (const Target& target : state_->targets) {
    PlanPose start{target.position, target.heading};
    const std::size_t index = state_->courses.size();
    const auto course_for = [&]<typename Move>(const Move& move) -> Course {
      if constexpr (std::is_same_v<Move, Still>) {
        return [start](double) { return start; };
      } else if constexpr (std::is_same_v<Move, RoadMove>) {
        state_->by_road.push_back(index);
        return [state = state_.get(), member = state_->by_road.size() - 1](double time) {
          return state->traffic->pose_at(member, time);
        };
      } else if constexpr (std::is_same_v<Move, RandomMove>) {
        return course_of(start, move, bounds, seed, index);
      } else {
        return course_of(start, move);
      }
    };
    state_->courses.push_back(std::visit(course_for, target.move));
  }
  if (state_->by_road.empty()) return;
  if (world == nullptr) {
    throw InputError("target {} moves by road, which needs a city; give one with @city",
                     state_->by_road.front() + 1);
  }
  state_->traffic = std::make_unique<Traffic>(state_->targets, *world, seed, state_->warnings);
}

TargetMotion::~TargetMotion() = default;

const std::vector<Target>& TargetMotion::targets() const {
  return state_->targets;
}

const Warnings& TargetMotion::warnings() const {
  return state_->warnings;
}

Pose TargetMotion::pose_at(std::size_t index, double time) const {
  return state_->pose_of(index, state_->courses.at(index)(std::max(time, 0.0)));
}

std::vector<Pose> TargetMotion::poses_at(double time) const {
  std::vector<Pose> poses(targets().size());
  const auto on_road =
      state_->traffic ? state_->traffic->poses_at(std::max(time, 0.0)) : std::vector<PlanPose>();
  std::size_t member = 0;
  for (std::size_t index = 0; index < poses.size(); ++index) {
    const bool by_road = member < on_road.size() && state_->by_road[member] == index;
    poses[index] = by_road ? state_->pose_of(index, on_road[member++]) : pose_at(index, time);
  }
  for (double seen = simulated_until_; seen < time;) {
    if (simulated_until_.compare_exchange_weak(seen, time)) break;
  }
  return poses;
}

std::vector<Track> TargetMotion::tracks(double duration, double rate) const {
  std::vector<Track> tracks(targets().size());
  const std::size_t samples = sample_count(duration, rate);
  for (Track& track : tracks) track.reserve(samples);
  for (std::size_t sample = 0; sample < samples; ++sample) {
    const double time = static_cast<double>(sample) / rate;
    const std::vector<Pose> poses = poses_at(time);
    for (std::size_t i = 0; i < poses.size(); ++i) tracks[i].push_back({time, poses[i]});
  }
  return tracks;
}

}  // namespace spokecity
