#include "sim/traffic/traffic.h"

#include <algorithm>

#include "sim/targets/replay.h"
#include "sim/traffic/build_ways.h"
#include "sim/traffic/starts.h"
#include "sim/traffic/traffic_rules.h"
#include "world/base/input_error.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

WayMap way_map_for(const std::vector<Target>& targets, const World& world) {
  Box2 starts;
  PerMover<bool> wanted;
  for (const Target& target : targets) {
    if (!goes_by_road(target)) continue;
    starts.extend(target.position);
    wanted[mover_of(target)] = true;
  }
  return build_way_map(StreetScene(world, grown(starts, traffic_range), targets), wanted);
}

TrafficState first_traffic_state(const WayMap& map, const std::vector<Target>& targets,
                                 std::uint64_t seed, Warnings& warnings) {
  constexpr double notable_shift = 10;
  constexpr PerMover<std::string_view> needs{{"lane", "lane of a road at least 6 m wide",
                                              "pavement or path", "lane",
                                              "lane of a road at least 6 m wide", "lane"}};
  TrafficState state;
  StartingGrid grid(map);
  std::size_t shifted = 0;
  std::string first_shift;
  for (std::size_t index = 0; index < targets.size(); ++index) {
    const Target& target = targets[index];
    if (!goes_by_road(target)) continue;
    const auto name = [&] {
      return fmt::format("target {}, the {} at {},{},", index + 1,
                         name_of(target.kind, target_kind_names), target.position.x(),
                         target.position.y());
    };
    const Mover mover = mover_of(target);
    auto traveller = grid.place_near({target.position, target.heading}, mover);
    if (!traveller) {
      throw InputError(
          "{} moves by road, but there is no free and unobstructed {} within {} m; move it, remove "
          "it or give it another move-mode",
          name(), needs[mover], traffic_range);
    }
    const double shift = (traveller->home - target.position).norm();
    if (shift > notable_shift && ++shifted == 1) {
      first_shift = fmt::format("{} starts {:.0f} m away, on the nearest free {}", name(), shift,
                                needs[mover]);
    }
    traveller->top_speed = std::get<RoadMove>(target.move).speed;
    traveller->stream = Random(seed, "traveller", index).next();
    state.travellers.push_back(std::move(*traveller));
  }
  if (shifted > 1) {
    first_shift +=
        fmt::format("; {} more start over {} m from their places", shifted - 1, notable_shift);
  }
  if (shifted > 0) warnings.push_back(first_shift);
  return state;
}

Replay<TrafficState> replay_from(TrafficState state, TrafficRules& rules) {
  // A traveller takes about a kilobyte, so all the checkpoints take about 130 MB at most.
  const std::size_t copies = std::clamp<std::size_t>(65'536 / state.travellers.size(), 2, 128);
  rules.start(state);
  return {std::move(state), 10, copies};
}

}  // namespace

struct Traffic::Simulation {
  WayMap map;
  TrafficRules rules;
  Replay<TrafficState> replay;

  Simulation(const std::vector<Target>& targets, const World& world, std::uint64_t seed,
             Warnings& warnings)
      : map(way_map_for(targets, world)),
        rules(map),
        replay(replay_from(first_traffic_state(map, targets, seed, warnings), rules)) {}

  /// Returns `read(travellers, seconds into the step)`.
  template <typename Read>
  auto at(double time, const Read& read) {
    const auto step = static_cast<std::uint64_t>(time / traffic_step);
    const double into_step = std::max(time - static_cast<double>(step) * traffic_step, 0.0);
    return replay.at(
        step, [this](TrafficState& state, std::uint64_t) { rules.advance(state); },
        [&](const TrafficState& state) { return read(state.travellers, into_step); });
  }
};

Traffic::Traffic(const std::vector<Target>& targets, const World& world, std::uint64_t seed,
                 Warnings& warnings)
    : simulation_(std::make_unique<Simulation>(targets, world, seed, warnings)) {}

Traffic::~Traffic() = default;

PlanPose Traffic::pose_at(std::size_t member, double time) const {
  return simulation_->at(time, [&](const std::vector<Traveller>& travellers, double into_step) {
    return pose_during_step(simulation_->map, travellers[member], into_step);
  });
}

std::vector<PlanPose> Traffic::poses_at(double time) const {
  return simulation_->at(time, [&](const std::vector<Traveller>& travellers, double into_step) {
    std::vector<PlanPose> poses;
    poses.reserve(travellers.size());
    for (const Traveller& traveller : travellers) {
      poses.push_back(pose_during_step(simulation_->map, traveller, into_step));
    }
    return poses;
  });
}

}  // namespace spokecity
