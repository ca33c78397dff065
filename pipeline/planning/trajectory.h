#pragma once

#include "pipeline/planning/plan.h"
#include "planner/trajectory/smoothing.h"
#include "planner/trajectory/timing_score.h"
#include "sim/target_motion.h"

// Planning timed paths, and measuring them against moving targets.
namespace spokecity {

OptionTable options_of(SmoothingOptions& options);
void require_valid(const PlanningOptions& planning, const SmoothingOptions& smoothing);

struct PlannedTrajectory {
  PlanResult plan;  ///< Its path and its score are those of the trajectory's rows.
  Trajectory trajectory;
  TimingScore timing;
  double smoothing_seconds = 0;
};

PlannedTrajectory plan_trajectory(const FlightSite& site, const PlanningOptions& planning,
                                  const SmoothingOptions& smoothing, Warnings& warnings,
                                  const Progress& progress = {});

/// A path, or a trajectory along it.
struct PlanRequest {
  PlanningOptions planning;
  bool smooth = false;
  SmoothingOptions smoothing;
};

OptionTable options_of(PlanRequest& request);
void require_valid(const PlanRequest& request);

/// The trajectory is empty unless one was asked for.
PlannedTrajectory plan_as_requested(const FlightSite& site, const PlanRequest& request,
                                    Warnings& warnings, const Progress& progress = {});

struct NearestTarget : Approach {
  TargetKind kind = TargetKind::sphere;
};

struct ApproachOptions {
  std::uint64_t seed = default_motion_seed;
};

OptionTable options_of(ApproachOptions& options);

/// The targets start at the trajectory's time 0. The site must be a city.
NearestTarget approach_to_targets(const FlightSite& site, const Trajectory& trajectory,
                                  std::vector<Target> targets, const ApproachOptions& options,
                                  Warnings& warnings, const Progress& progress = {});

}  // namespace spokecity
