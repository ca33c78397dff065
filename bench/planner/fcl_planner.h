#pragma once

#include "planner/airspace/airspace.h"

namespace spokecity {

/// The usual way to plan: OMPL, with FCL's verdicts on states `step` metres apart. The aircraft is
/// so much wider than the clearance that a level motion between two clear states keeps it.
class FclPlanner {
 public:
  /// Both must outlive it.
  FclPlanner(const World& world, const Airspace& airspace, double step);

  /// RRTConnect's first path within ten seconds, or BIT*'s best within `optimising_seconds`, after
  /// up to a second of simplifying. Empty if there is none.
  Path plan(const Vec3& start, const Vec3& goal, std::optional<double> optimising_seconds) const;

 private:
  const Airspace* airspace_;
  std::function<bool(const Vec3&)> is_clear_;
  double step_;
};

}  // namespace spokecity
