#pragma once

#include "sim/traffic/neighbour_grid.h"
#include "sim/traffic/routes.h"

namespace spokecity {

/// Seconds.
inline constexpr double traffic_step = 0.2;

/// Takes traffic from one step to the next. Its members are scratch space: nothing is carried over
/// but the state that it is given. Not thread-safe.
class TrafficRules {
 public:
  /// Keeps the reference.
  explicit TrafficRules(const WayMap& map);

  /// Sets off travellers that have just been put down, as fast as is safe.
  void start(TrafficState& state);
  void advance(TrafficState& state);

 private:
  void plan(TrafficState& state);
  void issue_tickets(TrafficState& state);
  void issue_driving_ticket(Traveller& vehicle, TrafficState& state);
  void issue_walking_ticket(Traveller& walker, TrafficState& state) const;
  void index_travellers(const TrafficState& state);
  bool is_obstructed(const TrafficState& state, const Traveller& traveller,
                     std::size_t place) const;
  void commit_at_signal(const TrafficState& state, Traveller& vehicle) const;
  void plan_drive(const TrafficState& state, Traveller& vehicle) const;
  void plan_walk(const TrafficState& state, Traveller& walker) const;

  const WayMap& map_;
  LaneLoads loads_;
  std::vector<std::uint32_t> booked_;    ///< The lanes that have loads.
  std::vector<std::uint32_t> foremost_;  ///< By lane: the furthest cell of those booked into it.
  NeighbourGrid neighbours_;

  /// Lists of the walkers in each cell: one more than the number of the first, and of each one's
  /// next; 0 ends a list.
  std::vector<std::uint32_t> first_walker_;
  std::vector<std::uint32_t> next_walker_;
};

/// Where a traveller is `time` seconds into the coming step. Its speed there has no jumps: it goes
/// evenly from that of the step before to that of this one.
PlanPose pose_during_step(const WayMap& map, const Traveller& traveller, double time);

}  // namespace spokecity
