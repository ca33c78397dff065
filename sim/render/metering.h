#pragma once

#include "sim/render/render_view.h"

namespace spokecity {

/// The stops of exposure that bring a view's mean logarithm of luminance to mid-grey.
double metered_stops(const PosedScene& posed, const Lens& lens,
                     const Eigen::Isometry3d& world_from_camera, const Light& light,
                     const ViewOptions& options);

}  // namespace spokecity
