#pragma once

#include <memory>
#include <vector>

#include "sim/render/scene.h"
#include "world/airframe.h"
#include "world/geometry/pose.h"

namespace spokecity {

/// It is drawn as its airframe's one model, stretched to fill its box.
struct PosedAircraft {
  Airframe airframe = Airframe::multirotor;
  Box3 box;  ///< In the body's axes.
  Eigen::Isometry3d world_from_body = Eigen::Isometry3d::Identity();
  Id number = 0;
};

/// A scene at one moment.
class PosedScene {
 public:
  /// Keeps the reference. There is one pose for each of the scene's targets. The time, in
  /// seconds, sets the signals.
  explicit PosedScene(const RenderScene& scene, std::vector<Pose> target_poses = {},
                      std::span<const PosedAircraft> aircraft = {}, double time = 0);
  ~PosedScene();
  PosedScene(const PosedScene&) = delete;
  PosedScene& operator=(const PosedScene&) = delete;

  struct State;
  const State& state() const { return *state_; }

 private:
  std::unique_ptr<State> state_;
};

}  // namespace spokecity
