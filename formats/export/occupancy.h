#pragma once

#include <cstdint>
#include <vector>

#include "world/solids.h"

// Cubic cells that are occupied from the grid's floor up to a height map.
namespace spokecity {

enum class OccupancyFormat { octomap, voxel };

/// An octree's keys have 16 bits, and the world frame's origin is at their middle.
inline constexpr int octomap_reach = 32768;

/// Cell (i, j, k) starts at (first + (i, j, k)) * resolution in the world frame.
struct OccupancyFrame {
  double resolution = 1;
  Eigen::Array3i first{0, 0, 0};
  Eigen::Array3i count{0, 0, 0};

  Box3 bounds() const {
    return {first.cast<double>().matrix() * resolution,
            (first + count).cast<double>().matrix() * resolution};
  }
};

/// Over the city's extent, from below the lowest ground to above every solid and `ceiling` metres
/// above the highest ground. Throws InputError, with a resolution that fits, for a grid too big for
/// the format; the time taken does not depend on the resolution.
OccupancyFrame occupancy_frame(const World& world, const std::vector<Solid>& solids,
                               double resolution, double ceiling, OccupancyFormat format);

struct Occupancy {
  OccupancyFrame frame;
  std::vector<std::int32_t> stacks;  ///< How many cells of each column are occupied, row by row.

  int stack_at(int column, int row) const {
    return stacks[static_cast<std::size_t>(row) * frame.count.x() + column];
  }
};

/// A cell is occupied if any of it is below the height map, which has the frame's columns and rows.
Occupancy occupancy_under(const Grid& height_map, const OccupancyFrame& frame);

}  // namespace spokecity
