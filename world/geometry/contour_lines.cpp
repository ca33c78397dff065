#include "world/geometry/contour_lines.h"

#include <array>
#include <map>

namespace spokecity {
namespace {

/// An edge between two cell centres is twice the index of the south or west one, plus 1 if it runs
/// north. For each edge that a line crosses, this is the next that it crosses.
using ContourSteps = std::map<std::size_t, std::size_t>;

ContourSteps contour_steps(const Grid& grid, double level) {
  ContourSteps steps;
  const std::size_t north = grid.columns;
  for (int row = 0; row + 1 < grid.rows; ++row) {
    for (int column = 0; column + 1 < grid.columns; ++column) {
      const std::size_t at = grid.index(column, row);
      const std::array values{grid.values[at], grid.values[at + 1], grid.values[at + north + 1],
                              grid.values[at + north]};
      const std::array high{values[0] > level, values[1] > level, values[2] > level,
                            values[3] > level};
      if (high[0] == high[1] && high[1] == high[2] && high[2] == high[3]) continue;
      // Counter-clockwise from the south. At a saddle, the middle decides which corners join.
      const std::array edges{2 * at, 2 * (at + 1) + 1, 2 * (at + north), 2 * at + 1};
      const int turn = values[0] + values[1] + values[2] + values[3] > 4 * level ? 1 : 3;
      for (int entry = 0; entry < 4; ++entry) {
        if (!high[entry] || high[(entry + 1) % 4]) continue;
        int exit = (entry + turn) % 4;
        while (high[exit] || !high[(exit + 1) % 4]) exit = (exit + turn) % 4;
        steps.emplace(edges[entry], edges[exit]);
      }
    }
  }
  return steps;
}

Vec2 contour_crossing(const Grid& grid, std::size_t edge, double level) {
  const std::size_t at = edge / 2;
  const bool north = edge % 2 == 1;
  const double from = grid.values[at];
  const double to = grid.values[at + (north ? grid.columns : 1)];
  Vec2 point =
      grid.center(static_cast<int>(at % grid.columns), static_cast<int>(at / grid.columns));
  point[north ? 1 : 0] += grid.spacing * (level - from) / (to - from);
  return point;
}

}  // namespace

std::vector<Polyline> contour_lines(const Grid& grid, double level) {
  ContourSteps steps = contour_steps(grid, level);
  std::vector<Polyline> lines;
  const auto follow = [&](std::size_t edge) {
    Polyline& line = lines.emplace_back();
    line.push_back(contour_crossing(grid, edge, level));
    while (const auto step = steps.extract(edge)) {
      edge = step.mapped();
      line.push_back(contour_crossing(grid, edge, level));
    }
  };

  // Lines that come in from the border go first, so that none is cut in two.
  std::vector<std::size_t> reached;
  reached.reserve(steps.size());
  for (const auto& [from, to] : steps) reached.push_back(to);
  std::ranges::sort(reached);
  std::vector<std::size_t> starts;
  for (const auto& [from, to] : steps) {
    if (!std::ranges::binary_search(reached, from)) starts.push_back(from);
  }
  std::ranges::for_each(starts, follow);
  while (!steps.empty()) follow(steps.begin()->first);
  return lines;
}

}  // namespace spokecity
