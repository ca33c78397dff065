#pragma once

#include <queue>

#include "citygen/geometry/grid_cells.h"

namespace spokecity {

/// The cheapest way to each cell of a grid from any of several starts.
struct Journeys {
  std::vector<float> costs;   ///< Infinite where there is none.
  std::vector<int> previous;  ///< The cell before; -1 at a start.
  std::vector<int> origins;   ///< The place of the start among those given; -1 where there is none.
};

/// Dijkstra's search among each cell's eight neighbours. `cost(from, to, metres)` may be infinite.
/// With a `goal` it stops there, and only the journey to that is sure to be the cheapest.
template <typename Cost>
Journeys cheapest_journeys(const Grid& grid, const std::vector<int>& starts, Cost cost,
                           int goal = -1) {
  const std::size_t count = grid.values.size();
  Journeys journeys{std::vector<float>(count, INFINITY), std::vector<int>(count, -1),
                    std::vector<int>(count, -1)};
  std::priority_queue<std::pair<float, int>, std::vector<std::pair<float, int>>, std::greater<>>
      open;
  for (std::size_t start = 0; start < starts.size(); ++start) {
    journeys.costs[starts[start]] = 0;
    journeys.origins[starts[start]] = static_cast<int>(start);
    open.emplace(0, starts[start]);
  }
  while (!open.empty() && open.top().second != goal) {
    const float so_far = open.top().first;
    const int cell = open.top().second;
    open.pop();
    if (so_far > journeys.costs[cell]) continue;
    for_each_neighbour(grid, cell, [&](int next, float cells) {
      if (journeys.costs[next] <= so_far) return;
      const auto total = static_cast<float>(so_far + cost(cell, next, cells * grid.spacing));
      if (total >= journeys.costs[next]) return;
      journeys.costs[next] = total;
      journeys.previous[next] = cell;
      journeys.origins[next] = journeys.origins[cell];
      open.emplace(total, next);
    });
  }
  return journeys;
}

/// In metres, from each cell to the nearest of these, to within 8%.
inline std::vector<float> distances_from(const Grid& grid, const std::vector<int>& cells) {
  return cheapest_journeys(grid, cells, [](int, int, double metres) { return metres; }).costs;
}

}  // namespace spokecity
