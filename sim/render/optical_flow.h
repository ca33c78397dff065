#pragma once

#include <span>

#include "sim/render/lens.h"
#include "sim/render/posed_scene.h"
#include "world/sensor_frame.h"

namespace spokecity {

/// How far, in pixels across and down, the point that each pixel shows has moved by another frame,
/// whether or not it is hidden there. The sky is infinitely far off. Both numbers are NaN for a
/// point to which the lens's model then gives no pixel. `with_occlusion` casts a ray to each point.
FlowField optical_flow(const PosedScene& posed, const Lens& lens, const CameraView& view,
                       const PosedScene& other, const Eigen::Isometry3d& world_from_other_camera,
                       bool with_occlusion = false);

}  // namespace spokecity
