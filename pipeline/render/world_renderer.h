#pragma once

#include "pipeline/render/render_options.h"

namespace spokecity {

/// A lens, and the baseline of any second one to its right.
struct CameraRig {
  /// Throws InputError for a bad value.
  explicit CameraRig(const LensOptions& options);

  Lens lens;
  std::optional<double> stereo;
};

struct FrameOptions {
  PictureOptions picture;
  bool normals = false;
  std::uint64_t frame = 0;  ///< As a dataset's frame of this number would have its noise and light.
};

OptionTable options_of(FrameOptions& options);

/// Frames and scans from any pose at any time, the same as a dataset's. Threads may share it.
class WorldRenderer {
 public:
  /// `motion` is through that world, or null. The seed chooses clouds, noise and random light.
  WorldRenderer(std::shared_ptr<const World> world, std::shared_ptr<const TargetMotion> motion,
                std::uint64_t seed, const Progress& progress = {});

  /// The camera looks along the pose's heading and pitch. Both throw InputError for a bad value.
  SensorFrame render(const CameraRig& rig, const Pose& pose, double time,
                     const FrameOptions& options, const Progress& progress = {}) const;
  LidarScan scan(const LidarOptions& lidar, const Pose& pose, double time,
                 const Progress& progress = {}) const;

 private:
  std::vector<Pose> target_poses(double time, const Progress& progress) const;

  std::shared_ptr<const World> world_;
  std::shared_ptr<const TargetMotion> motion_;
  std::uint64_t seed_;
  std::shared_ptr<const RenderScene> scene_;
};

}  // namespace spokecity
