#pragma once

#include <memory>
#include <vector>

#include "sim/render/scene.h"
#include "world/pose.h"

namespace spokecity {

/// A scene at one moment.
class Stage {
 public:
  /// Keeps the reference. There is one pose for each of the scene's targets.
  explicit Stage(const RenderScene& scene, std::vector<Pose> target_poses = {});
  ~Stage();
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;

  struct State;
  const State& state() const { return *state_; }

 private:
  std::unique_ptr<State> state_;
};

}  // namespace spokecity
