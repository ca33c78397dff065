#pragma once

#include <span>

#include "sim/render/lens.h"
#include "sim/render/posed_scene.h"
#include "world/sensor_frame.h"

namespace spokecity {

/// How far, in pixels across and down, the point that each pixel shows has moved by the next frame,
/// whether or not it is hidden there. The sky is infinitely far off. Both numbers are NaN for a
/// point that is then behind the camera.
std::vector<float> optical_flow(const PosedScene& posed, const Lens& lens, const CameraView& view,
                                const Eigen::Isometry3d& world_from_next_camera,
                                std::span<const Pose> next_target_poses);

}  // namespace spokecity
