#pragma once

#include <memory>
#include <vector>

#include "sim/render/scene.h"
#include "world/geometry/pose.h"

namespace spokecity {

/// A scene at one moment.
class PosedScene {
 public:
  /// Keeps the reference. There is one pose for each of the scene's targets.
  explicit PosedScene(const RenderScene& scene, std::vector<Pose> target_poses = {});
  ~PosedScene();
  PosedScene(const PosedScene&) = delete;
  PosedScene& operator=(const PosedScene&) = delete;

  struct State;
  const State& state() const { return *state_; }

 private:
  std::unique_ptr<State> state_;
};

}  // namespace spokecity
