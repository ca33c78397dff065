#include "pipeline/planning/trajectory.h"

#include "pipeline/motion/targets.h"
#include "world/base/stopwatch.h"

namespace spokecity {

OptionTable options_of(SmoothingOptions& options) {
  return {
      {"max_speed", options.limits.speed, number_form("M/S", max_speed_range),
       "The trajectory's greatest speed"},
      {"max_acceleration", options.limits.acceleration,
       number_form("M/S^2", max_acceleration_range), "Its greatest acceleration, without gravity"},
      {"max_jerk", options.limits.jerk, number_form("M/S^3", max_jerk_range),
       "The fastest that its acceleration changes"},
      {"rate", options.rate, number_form("HZ", trajectory_rate_range), "Its rows a second"}};
}

void require_valid(const PlanningOptions& planning, const SmoothingOptions& smoothing) {
  require_valid(planning);
  require_valid(smoothing);
  if (planning.rules.vehicle == Airframe::fixed_wing) {
    throw InputError(
        "@smooth is for a multirotor, which can slow down for a corner; to time a fixed-wing "
        "aircraft's path, fly it");
  }
}

PlannedTrajectory plan_trajectory(const FlightSite& site, const PlanningOptions& planning,
                                  const SmoothingOptions& smoothing, Warnings& warnings,
                                  const Progress& progress) {
  require_valid(planning, smoothing);
  const PlanningProblem problem = planning_problem(site, planning, warnings);
  PlannedTrajectory planned{plan_flight(problem, warnings, part_of(progress, 0, 0.5))};
  PlanResult& plan = planned.plan;
  if (!plan.found()) return planned;

  const Stopwatch stopwatch;
  const PlanOptions& query = problem.query;
  const Obstacles& obstacles = problem.airspace->obstacles();
  std::vector<Vec3> via = query.via;
  for (Vec3& stop : via) stop.z() += query.elevations ? 0 : obstacles.ground_at(plan_of(stop));
  const CurveCheck check(obstacles, query.rules, problem.airspace->area());
  Trajectory trajectory =
      smooth_path(plan.path, via, check, smoothing, query.seed, part_of(progress, 0.5, 1));
  plan.score = score_path(obstacles, trajectory.path, query.rules);
  if (plan.score.safe()) {
    plan.path = trajectory.path;
    planned.timing = score_timing(trajectory);
    planned.trajectory = std::move(trajectory);
  } else {
    plan.path.clear();
    plan.failure =
        Message("the trajectory failed its last check, as {}", plan.score.faults.front());
  }
  planned.smoothing_seconds = stopwatch.seconds();
  return planned;
}

OptionTable options_of(PlanRequest& request) {
  return joined({options_of(request.planning),
                 {{"smooth", request.smooth, switch_form(),
                   "Write a trajectory: time, position, velocity and acceleration"}},
                 all_only_if(
                     options_of(request.smoothing), [&request] { return request.smooth; },
                     "is for a trajectory; add @smooth")});
}

void require_valid(const PlanRequest& request) {
  request.smooth ? require_valid(request.planning, request.smoothing)
                 : require_valid(request.planning);
}

PlannedTrajectory plan_as_requested(const FlightSite& site, const PlanRequest& request,
                                    Warnings& warnings, const Progress& progress) {
  if (!request.smooth) return {plan_flight(site, request.planning, warnings, progress)};
  return plan_trajectory(site, request.planning, request.smoothing, warnings, progress);
}

OptionTable options_of(ApproachOptions& options) {
  return {{"seed", options.seed, unsigned_form(), "Chooses the targets' random turns and routes"}};
}

NearestTarget approach_to_targets(const FlightSite& site, const Trajectory& trajectory,
                                  std::vector<Target> targets, const ApproachOptions& options,
                                  Warnings& warnings, const Progress& progress) {
  if (!trajectory.timed()) {
    throw InputError(
        "@targets needs a table with a `time` column that increases; plan one with @smooth, or "
        "fly the path");
  }
  if (site.is_surface_model()) {
    throw InputError("@targets move over a city's ground, which a surface model does not have");
  }
  for (const double time : {trajectory.times.front(), trajectory.times.back()}) {
    require_within("with @targets, a row's time", time, 0, latest_target_time, "seconds");
  }
  const auto motion = start_targets(std::move(targets), site.world(), options.seed, warnings);
  const auto of_all = [&](double time) {
    const std::vector<Pose> poses = motion->poses_at(time);
    Path places(poses.size());
    std::ranges::transform(poses, places.begin(), &Pose::position);
    return places;
  };
  const auto of_one = [&](std::size_t target, double time) {
    return motion->pose_at(target, time).position;
  };
  const Approach approach = nearest_approach(trajectory, {of_all, of_one}, progress);
  return {approach, motion->targets()[approach.target].kind};
}

}  // namespace spokecity
