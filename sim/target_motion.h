#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <vector>

#include "world/base/progress.h"
#include "world/geometry/pose.h"
#include "world/target.h"

namespace spokecity {

/// Every command's default, so that they all show the same motion.
inline constexpr std::uint64_t default_motion_seed = 1;

/// The latest time that a user may ask for, in seconds: getting there means simulating all before.
inline constexpr double latest_target_time = 86'400;

/// Moves a file's targets. A pose depends only on the targets, the world, the seed and the time,
/// never on what was asked before. The const functions are thread-safe.
class TargetMotion {
 public:
  /// Keeps the pointer. With no world the ground is flat at 0 and has no bounds. Throws InputError
  /// for a target that needs roads where there are none.
  TargetMotion(std::vector<Target> targets, const World* world, std::uint64_t seed);
  ~TargetMotion();
  TargetMotion(const TargetMotion&) = delete;
  TargetMotion& operator=(const TargetMotion&) = delete;

  const std::vector<Target>& targets() const;

  /// Of targets that move by road and had to start far from where they were put.
  const Warnings& warnings() const;

  /// `index` counts from 0, and `time` is 0 or more seconds.
  Pose pose_at(std::size_t index, double time) const;
  std::vector<Pose> poses_at(double time) const;

  /// The latest time that `poses_at` has been asked for. Earlier ones are quick.
  double simulated_until() const { return simulated_until_; }

  /// A track for each target, with `rate` poses a second from time 0 to `duration`.
  std::vector<Track> tracks(double duration, double rate) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
  mutable std::atomic<double> simulated_until_ = 0;
};

}  // namespace spokecity
