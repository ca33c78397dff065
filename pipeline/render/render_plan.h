#pragma once

#include "pipeline/render/camera_plan.h"

namespace spokecity {

/// Which of the light's settings are drawn from the seed, and how often.
struct LightDraws {
  bool hour = false;
  bool cloud = false;
  bool visibility = false;
  bool each_frame = false;
};

/// The camera and the targets at the time of one frame.
struct Shot {
  double time = 0;
  Eigen::Isometry3d world_from_camera = Eigen::Isometry3d::Identity();
  std::vector<Pose> target_poses;
  std::vector<PosedAircraft> aircraft;
};

/// Render's options, checked. Each frame depends on this and its index alone.
struct RenderPlan {
  DatasetSpec spec;  ///< All but the fingerprint.
  CameraPlan camera;
  std::unique_ptr<TargetMotion> motion;
  std::uint64_t seed = 0;
  ViewOptions view;
  Daylight daylight;
  LightDraws draws;
  LidarOptions lidar;
  double lidar_sweep = 0;
  bool varies_response = false;
  bool auto_exposure = false;
  bool adapts_slowly = false;  ///< Whether the exposure remembers earlier frames.

  /// At a frame's time, or `delay` seconds on.
  Shot shot(std::size_t index, double delay = 0) const;
  Daylight daylight_of(std::size_t index) const;
};

/// Sets the plan's light and view. Also fills in the options that were left out and are not drawn.
void plan_light(RenderPlan& plan, PictureOptions& picture, const LatLon& origin);

/// Reads the files that the options name. The plan keeps a reference to the world.
RenderPlan plan_render(const World& world, const RenderOptions& options, Warnings& warnings);

void require_valid(const RenderOptions& options);

}  // namespace spokecity
