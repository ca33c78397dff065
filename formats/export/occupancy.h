#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "world/solids.h"

// Cubic cells that are occupied from the grid's floor up to a height map, and round props and
// decks.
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

/// Over the town's extent, from below the lowest ground to above every solid and `ceiling` metres
/// above the highest ground. Throws InputError, with a resolution that fits, for a grid too big for
/// the format; the time taken does not depend on the resolution.
OccupancyFrame occupancy_frame(const World& world, const std::vector<Solid>& solids,
                               double resolution, double ceiling, OccupancyFormat format);

/// Occupied cells of one column, with free ones below.
struct CellRun {
  std::size_t column = 0;  ///< Counted row by row.
  int first = 0;
  int end = 0;

  auto operator<=>(const CellRun&) const = default;
};

struct Occupancy {
  OccupancyFrame frame;
  std::vector<std::int32_t> stacks;  ///< The occupied cells from each column's floor, row by row.
  std::vector<CellRun> runs;         ///< Above the stacks and apart, in order.

  std::span<const CellRun> runs_at(int column, int row) const;
  std::uint64_t occupied_cells() const;

  int stack_at(int column, int row) const {
    return stacks[static_cast<std::size_t>(row) * frame.count.x() + column];
  }
};

/// A cell is occupied if any of it is below the height map, which has the frame's columns and rows.
Occupancy occupancy_under(const Grid& height_map, const OccupancyFrame& frame);

/// Whether a solid leaves the space under it free.
inline bool is_passed_under(const Solid& solid) {
  return solid.kind == SolidKind::deck || solid.kind == SolidKind::prop;
}

/// The space from a level bottom up to a small height map, which lies on a frame's cells.
struct OccupiedPatch {
  Grid tops;
  double bottom = 0;
};

/// Occupies every cell that any of the patches touches. `patch_at` is called on all cores.
void occupy(Occupancy& occupancy, std::size_t count,
            const std::function<OccupiedPatch(std::size_t)>& patch_at);

}  // namespace spokecity
