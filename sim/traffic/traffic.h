#pragma once

#include <memory>

#include "sim/targets/ground_pose.h"
#include "world/base/progress.h"

namespace spokecity {

/// The targets that move by road, all simulated together. The const functions are thread-safe.
class Traffic {
 public:
  /// Warns of targets that start far from where they were put. Throws InputError for one that has
  /// no place to start.
  Traffic(const std::vector<Target>& targets, const World& world, std::uint64_t seed,
          Warnings& warnings);
  ~Traffic();
  Traffic(const Traffic&) = delete;
  Traffic& operator=(const Traffic&) = delete;

  /// `member` counts, from 0, the targets that move by road.
  PlanPose pose_at(std::size_t member, double time) const;
  std::vector<PlanPose> poses_at(double time) const;

 private:
  struct Simulation;
  std::unique_ptr<Simulation> simulation_;
};

}  // namespace spokecity
