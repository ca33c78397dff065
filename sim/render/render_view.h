#pragma once

#include "sim/light.h"
#include "sim/render/camera_response.h"
#include "sim/render/instruction_set.h"
#include "sim/render/lens.h"
#include "sim/render/moving_view.h"
#include "sim/render/posed_scene.h"
#include "world/sensor_frame.h"

namespace spokecity {

inline constexpr int most_samples = 64;

/// Up to this many samples are spent adaptively, unless the view moves.
inline constexpr int most_adaptive_samples = 5;

/// In seconds. The frame's time is the middle of the middle row's exposure.
struct Shutter {
  double exposure = 0;
  double readout = 0;  ///< From the top of the image to its bottom.

  double span() const { return exposure + readout; }
};

/// Nothing here changes a label.
struct ViewOptions {
  int samples = 5;          ///< Colour rays a pixel, or their worth if they are adaptive.
  bool shadows = true;      ///< From the sun and from the sky.
  bool reflections = true;  ///< Without them, glass and water mirror the bare sky.
  bool normals = false;
  float gain = 1;  ///< Multiplies the light, as a longer exposure would.
  CameraResponse response;
  std::uint64_t noise_seed = 0;
  std::uint64_t cloud_seed = 0;
  Shutter shutter;  ///< It counts only with a moving view.
  InstructionSet instructions = usable_instruction_sets().back();
};

/// On all cores. The bytes do not depend on how many there are. The labels are of `posed`
/// alone; the colours are of `moving`, where it is given and spans the shutter.
CameraView render_view(const PosedScene& posed, const Lens& lens,
                       const Eigen::Isometry3d& world_from_camera, const Light& light,
                       const ViewOptions& options, const MovingView* moving = nullptr);

}  // namespace spokecity
