#pragma once

#include <string>
#include <vector>

#include "sim/target_motion.h"

namespace spokecity {

/// What is seen by watching poses alone, with the models' own boxes. It shares no geometry with the
/// traffic that it judges.
struct TrafficAudit {
  /// The first few of each kind of fault: bodies that overlap, a body in a solid, a vehicle off the
  /// road or out of its lane, a walker off the footways, a skid, too much speed, a red
  /// light run, an odometer that disagrees with the motion.
  std::vector<std::string> faults;

  double longest_wait = 0;  ///< Seconds that any target stood still.
  double vehicle_pace = 0;  ///< The mean share of their top speeds.
  double walker_pace = 0;
  double fastest_turn = 0;         ///< Of a vehicle, in radians a second.
  std::size_t lane_checks = 0;     ///< Poses that were far enough from junctions to have a lane.
  std::size_t crossings = 0;       ///< Poses of walkers on a carriageway.
  std::size_t on_plazas = 0;       ///< Poses of walkers on a plaza, away from the footways.
  std::size_t signals_passed = 0;  ///< By vehicles.

  /// Times that a walker stepped on to a crossing while the signal there stopped the traffic, and
  /// while it did not.
  std::size_t safe_starts = 0;
  std::size_t rash_starts = 0;
};

TrafficAudit audit_traffic(const World& world, const TargetMotion& motion, double from, double to,
                           double step);

}  // namespace spokecity
