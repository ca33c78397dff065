#pragma once

#include <array>

#include "sim/render/kernel/packet.h"
#include "world/geometry/grid.h"

// Grids that the shading reads in place of casting more rays, so that it has no noise.
namespace spokecity {

using Skylines = std::array<Grid, kernel::skyline_scales>;

/// The mean height of what stands round each place, at scales that grow fourfold. `tops` is the
/// highest surface over each cell.
Skylines build_skylines(Grid tops);

/// Noise with a standard deviation of 1. Its last row and column repeat its first.
const Grid& cloud_noise();

kernel::Field field_of(const Grid& grid);

}  // namespace spokecity
