#include "citygen/land/drainage.h"

#include <queue>

#include "citygen/geometry/grid_cells.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

/// Priority-Flood (Barnes, Lehman and Mulla, 2014), with slope cells kept out of the priority
/// queue: a cell uphill of a draining cell also drains, so those can be marked in any order.
class DepressionFiller {
 public:
  explicit DepressionFiller(Grid& heights) : heights_(heights), drains_(heights.values.size()) {}

  void fill(float sea_level) {
    const std::vector<float>& height = heights_.values;
    const int count = static_cast<int>(height.size());
    for (int cell = 0; cell < count; ++cell) {
      const bool sea = height[cell] <= sea_level;
      drains_[cell] = sea || is_edge_cell(heights_, cell) ? 1 : 0;
    }
    // Row by row rather than from the outlets up, as memory is read much faster in order.
    for (int cell = 0; cell < count; ++cell) {
      if (drains_[cell] != 0) continue;
      bool above_draining = false;
      for_each_neighbour(heights_, cell, [&](int other, float) {
        above_draining |= drains_[other] != 0 && height[other] < height[cell];
      });
      if (above_draining) climb_from(cell, cell);
    }
    rims_.clear();
    for (int cell = 0; cell < count; ++cell) {
      if (drains_[cell] == 0)
        for_each_neighbour(heights_, cell, [&](int other, float) { note_rim(other); });
    }
    flood_from_rims(count);
  }

 private:
  /// Marks a cell and all that lies uphill of it, among the cells up to `last`.
  void climb_from(int start, int last) {
    drains_[start] = 1;
    climbing_.push_back(start);
    while (!climbing_.empty()) {
      const int cell = climbing_.back();
      climbing_.pop_back();
      bool beside_hollow = false;
      for_each_neighbour(heights_, cell, [&](int other, float) {
        if (other > last || drains_[other] != 0) return;
        if (heights_.values[other] > heights_.values[cell]) {
          drains_[other] = 1;
          climbing_.push_back(other);
        } else {
          beside_hollow = true;
        }
      });
      if (beside_hollow) rims_.push_back(cell);
    }
  }

  void note_rim(int cell) {
    if (drains_[cell] != 1) return;
    drains_[cell] = 2;
    lowest_rims_.emplace(heights_.values[cell], cell);
  }

  void flood_from_rims(int count) {
    Random random(0, "filling");
    while (!lowest_rims_.empty()) {
      const auto [level, rim] = lowest_rims_.top();
      lowest_rims_.pop();
      for_each_neighbour(heights_, rim, [&, level = level](int cell, float distance) {
        if (drains_[cell] != 0) return;
        // Uneven steps make a stream wander across a filled lake.
        const auto step = static_cast<float>(1e-5 * heights_.spacing * distance * random.uniform());
        float& height = heights_.values[cell];
        if (height <= level) height = std::max(level + step, std::nextafter(level, INFINITY));
        climb_from(cell, count);
      });
      for (const int cell : rims_) {
        for_each_neighbour(heights_, cell, [&](int other, float) {
          if (drains_[other] == 0) note_rim(cell);
        });
      }
      rims_.clear();
    }
  }

  Grid& heights_;
  /// 1 once a cell is known to drain; 2 once it is in the heap.
  std::vector<std::uint8_t> drains_;
  std::vector<int> climbing_;
  std::vector<int> rims_;
  std::priority_queue<std::pair<float, int>, std::vector<std::pair<float, int>>, std::greater<>>
      lowest_rims_;
};

}  // namespace

void fill_depressions(Grid& heights, float sea_level) {
  DepressionFiller(heights).fill(sea_level);
}

Drainage drainage_of(const Grid& heights, float sea_level, std::uint64_t seed) {
  const std::vector<float>& height = heights.values;
  const int count = static_cast<int>(height.size());
  Drainage drainage{std::vector<int>(count, no_receiver),
                    {},
                    Grid(heights.corner, heights.spacing, heights.columns, heights.rows,
                         static_cast<float>(heights.spacing * heights.spacing))};
  std::vector<std::int8_t> donors(count);
  Random random(seed, "drainage");
  for (int cell = 0; cell < count; ++cell) {
    std::uint64_t noise = random.next();
    if (height[cell] <= sea_level) continue;
    float steepest = 0;
    int receiver = no_receiver;
    for_each_neighbour(heights, cell, [&](int other, float distance) {
      const float slope =
          (height[cell] - height[other]) * static_cast<float>(300 + (noise & 255)) / distance;
      noise >>= 8;
      receiver = slope > steepest ? other : receiver;
      steepest = std::max(slope, steepest);
    });
    drainage.receivers[cell] = receiver;
    if (receiver != no_receiver) ++donors[receiver];
  }

  // Topological sort: a cell is appended once all its donors are, and the scan has reached it.
  drainage.downstream_order.reserve(count);
  for (int first = 0; first < count; ++first) {
    for (int cell = first; cell <= first && donors[cell] == 0;) {
      drainage.downstream_order.push_back(cell);
      const int receiver = drainage.receivers[cell];
      if (receiver == no_receiver) break;
      drainage.areas.values[receiver] += drainage.areas.values[cell];
      --donors[receiver];
      cell = receiver;
    }
  }
  return drainage;
}

}  // namespace spokecity
