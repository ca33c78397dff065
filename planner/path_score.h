#pragma once

#include <string>
#include <vector>

#include "planner/flight_rules.h"
#include "planner/obstacles/obstacles.h"
#include "world/base/message.h"

namespace spokecity {

struct PathScore {
  double length = 0;
  std::optional<Encounter> collision;  ///< The first.
  Encounter nearest;                   ///< Where the clearance is least.
  double greatest_height = 0;          ///< Above the bare ground; not a number on a surface model.
  double greatest_altitude = 0;

  /// The least radius seen from above, taking each corner to be flown within 2 m on either side, or
  /// within the rows beside it if those are nearer. Infinity for a straight path.
  double tightest_turn = 0;
  double steepest_climb = 0;
  double steepest_descent = 0;

  /// A sentence for each rule that is broken.
  std::vector<Message> faults;

  bool safe() const { return faults.empty(); }
};

/// Exact, from the solids and the ground themselves. The path has at least one point.
PathScore score_path(const Obstacles& obstacles, const Path& path, const FlightRules& rules);

}  // namespace spokecity
