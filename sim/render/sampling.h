#pragma once

#include <vector>

#include "sim/render/kernel/packet.h"
#include "world/geometry/vectors.h"

// Fixed patterns of rays. They are the same in every frame, so they add no flicker.
namespace spokecity {

/// Offsets from a pixel's centre, evenly spread, with no two in one row or column and a mean of
/// zero. An odd count starts with the centre itself.
std::vector<Eigen::Vector2f> pixel_samples(int count);

/// For each sample, a direction for each of a packet's rays, together filling a cone round `axis`
/// whose half angle has this tangent. The first sample alone goes all round it, unless it is the
/// only one: then all are the axis.
std::vector<kernel::Directions> cone_samples(const Vec3& axis, double tangent, int count);

}  // namespace spokecity
