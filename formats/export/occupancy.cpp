#include "formats/export/occupancy.h"

#include <fmt/format.h>
#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_sort.h>

#include <algorithm>
#include <cassert>
#include <numeric>

#include "world/base/input_error.h"
#include "world/town_extent.h"

namespace spokecity {
namespace {

/// liboctomap needs about 150 bytes for each column of cells.
constexpr double most_octomap_columns = 25e6;

/// Moving AI's reader numbers the cells with an int, and each occupied one is a line of the file.
constexpr double most_voxels = 2e9;
constexpr double most_occupied_voxels = 250e6;

/// What decides a grid's size at any resolution.
struct OccupiedSpace {
  Box3 box;
  double volume = 0;     ///< Of all between the box's floor and the top of the ground or a solid.
  double wall_area = 0;  ///< The solids' sides, which thicken by up to a cell.
};

OccupiedSpace occupied_space(const World& world, const std::vector<Solid>& solids, double ceiling) {
  const Box2 area = town_extent_of(world.city);
  const HeightRange ground = world.terrain.range_under({corners_of(area)});
  OccupiedSpace space{
      {at_height(area.min(), ground.low), at_height(area.max(), ground.high + ceiling)}};

  constexpr int samples = 64;
  for (int row = 0; row < samples; ++row) {
    for (int column = 0; column < samples; ++column) {
      const Vec2 point =
          area.min() + area.sizes().cwiseProduct(Vec2(column + 0.5, row + 0.5)) / samples;
      space.volume +=
          (world.terrain.height_at(point) - ground.low) * area.volume() / (samples * samples);
    }
  }
  for (const Solid& solid : solids) {
    if (!area.intersects(bounds_of(solid.footprint))) continue;
    const double top = solid.highest();
    const double ground_there = world.terrain.height_at(solid.footprint.outer[0]);
    const double height =
        std::max(0.0, top - (is_passed_under(solid) ? solid.bottom : ground_there));
    space.box.max().z() = std::max(space.box.max().z(), top);
    space.volume += area_of(solid.footprint) * height;
    for_each_edge(solid.footprint, [&](const Vec2& a, const Vec2& b) {
      space.wall_area += (b - a).norm() * height;
    });
  }
  return space;
}

/// The first cell and the one past the last. They may not fit in an int.
std::pair<Eigen::Array3d, Eigen::Array3d> cell_range(const Box3& box, double resolution,
                                                     OccupancyFormat format) {
  Eigen::Array3d first = (box.min() / resolution).array().floor();
  Eigen::Array3d end = (box.max() / resolution).array().ceil().max(first + 1);
  // An octree is far smaller when its floor and top are faces of large nodes.
  const double step = format == OccupancyFormat::octomap ? 8 : 1;
  first.z() = step * std::floor((first.z() - 1) / step);
  end.z() = step * std::ceil((end.z() + 1) / step);
  return {first, end};
}

/// Why the grid is too big; empty if it is not.
std::string occupancy_excess(const OccupiedSpace& space, double resolution,
                             OccupancyFormat format) {
  const auto [first, end] = cell_range(space.box, resolution, format);
  const Eigen::Array3d count = end - first;
  const double columns = count.x() * count.y();
  if (format == OccupancyFormat::octomap) {
    if (columns > most_octomap_columns) {
      return fmt::format("makes {:g} by {:g} columns of cells, and the most is {:.0f} million",
                         count.x(), count.y(), most_octomap_columns / 1e6);
    }
    if (first.minCoeff() >= -octomap_reach && end.maxCoeff() <= octomap_reach) return "";
    return fmt::format(
        "puts part of the city beyond the {:g} m from the origin that an octree reaches",
        octomap_reach * resolution);
  }
  if (count.prod() > most_voxels) {
    return fmt::format("makes {:g} by {:g} by {:g} cells, and the most is {:.0f} million",
                       count.x(), count.y(), count.z(), most_voxels / 1e6);
  }
  const double occupied =
      2 * columns + (space.volume / resolution + space.wall_area / 2) / (resolution * resolution);
  if (occupied <= most_occupied_voxels) return "";
  return fmt::format("makes about {:.0f} million occupied cells, and the most is {:.0f} million",
                     occupied / 1e6, most_occupied_voxels / 1e6);
}

/// The first number of two significant digits above `resolution` at which the grid fits.
double fitting_resolution(const OccupiedSpace& space, double resolution, OccupancyFormat format) {
  for (std::int64_t unit = 1;; unit *= 10) {
    for (int digits = 10; digits < 100; ++digits) {
      const double candidate = static_cast<double>(digits * unit) / 1000;
      if (candidate > resolution && occupancy_excess(space, candidate, format).empty()) {
        return candidate;
      }
    }
  }
}

void append_cell_runs(const OccupiedPatch& patch, const OccupancyFrame& frame,
                      std::vector<CellRun>& runs) {
  const auto level = [&](double cells) {
    return static_cast<int>(std::clamp<double>(cells - frame.first.z(), 0, frame.count.z()));
  };
  const Eigen::Array2i corner =
      (patch.tops.corner / frame.resolution).array().round().cast<int>() - frame.first.head<2>();
  const int first = level(std::floor(patch.bottom / frame.resolution));
  for (int row = 0; row < patch.tops.rows; ++row) {
    for (int column = 0; column < patch.tops.columns; ++column) {
      const Eigen::Array2i cell = corner + Eigen::Array2i(column, row);
      const int end = level(std::ceil(patch.tops.at(column, row) / frame.resolution));
      if (end <= first || (cell < 0).any() || (cell >= frame.count.head<2>()).any()) continue;
      runs.push_back({static_cast<std::size_t>(cell.y()) * frame.count.x() + cell.x(), first, end});
    }
  }
}

}  // namespace

std::span<const CellRun> Occupancy::runs_at(int column, int row) const {
  const std::size_t index = static_cast<std::size_t>(row) * frame.count.x() + column;
  const auto found = std::ranges::equal_range(runs, index, {}, &CellRun::column);
  return {found.begin(), found.end()};
}

std::uint64_t Occupancy::occupied_cells() const {
  std::uint64_t sum = std::accumulate(stacks.begin(), stacks.end(), std::uint64_t{0});
  for (const CellRun& run : runs) sum += run.end - run.first;
  return sum;
}

OccupancyFrame occupancy_frame(const World& world, const std::vector<Solid>& solids,
                               double resolution, double ceiling, OccupancyFormat format) {
  require_argument(resolution > 0 && ceiling >= 0,
                   "an occupancy grid needs a resolution above 0 and a ceiling of 0 or more");
  const OccupiedSpace space = occupied_space(world, solids, ceiling);
  if (const std::string excess = occupancy_excess(space, resolution, format); !excess.empty()) {
    throw InputError("@resolution {} {}; give @resolution {} or more", resolution, excess,
                     fitting_resolution(space, resolution, format));
  }
  const auto [first, end] = cell_range(space.box, resolution, format);
  return {resolution, first.cast<int>(), (end - first).cast<int>()};
}

Occupancy occupancy_under(const Grid& height_map, const OccupancyFrame& frame) {
  assert(height_map.columns == frame.count.x() && height_map.rows == frame.count.y());
  Occupancy occupancy{frame, std::vector<std::int32_t>(height_map.values.size())};
  std::ranges::transform(height_map.values, occupancy.stacks.begin(), [&](double height) {
    const double stack = std::ceil(height / frame.resolution) - frame.first.z();
    return static_cast<std::int32_t>(std::clamp<double>(stack, 1, frame.count.z()));
  });
  return occupancy;
}

void occupy(Occupancy& occupancy, std::size_t count,
            const std::function<OccupiedPatch(std::size_t)>& patch_at) {
  tbb::enumerable_thread_specific<std::vector<CellRun>> found;
  tbb::parallel_for(std::size_t{0}, count, [&](std::size_t i) {
    const OccupiedPatch patch = patch_at(i);
    append_cell_runs(patch, occupancy.frame, found.local());
  });
  std::vector<CellRun> all = std::exchange(occupancy.runs, {});
  for (const std::vector<CellRun>& some : found) all.insert(all.end(), some.begin(), some.end());
  tbb::parallel_sort(all);

  std::vector<CellRun>& runs = occupancy.runs;
  for (const CellRun& run : all) {
    if (std::int32_t& stack = occupancy.stacks[run.column]; run.first <= stack) {
      stack = std::max(stack, run.end);
    } else if (!runs.empty() && runs.back().column == run.column && run.first <= runs.back().end) {
      runs.back().end = std::max(runs.back().end, run.end);
    } else {
      runs.push_back(run);
    }
  }
}

}  // namespace spokecity
