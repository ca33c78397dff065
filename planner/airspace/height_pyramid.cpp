#include "planner/airspace/height_pyramid.h"

#include <algorithm>
#include <bit>

namespace spokecity {
namespace {

Grid halved(const Grid& fine) {
  Grid coarse(fine.corner, 2 * fine.spacing, (fine.columns + 1) / 2, (fine.rows + 1) / 2);
  for (int row = 0; row < coarse.rows; ++row) {
    const int north = std::min(2 * row + 1, fine.rows - 1);
    for (int column = 0; column < coarse.columns; ++column) {
      const int east = std::min(2 * column + 1, fine.columns - 1);
      coarse.at(column, row) =
          std::max(std::max(fine.at(2 * column, 2 * row), fine.at(east, 2 * row)),
                   std::max(fine.at(2 * column, north), fine.at(east, north)));
    }
  }
  return coarse;
}

/// A segment's progress along one axis, in cells of the base. An axis that it runs down is
/// mirrored, so that `cell` only ever grows and rounding cannot send the walk back.
struct AxisWalk {
  double start;
  double change;
  double per_cell;
  int mirror;  ///< -1 if mirrored, else 0: `cell ^ mirror` is the map's column or row.
  int last;
  int cell;

  AxisWalk(double from, double to, int count, double fraction)
      : start(to < from ? -from : from),
        change(std::abs(to - from)),
        per_cell(1 / std::max(change, 1e-30)),
        mirror(to < from ? -1 : 0),
        last(to < from ? -1 : count - 1),
        cell(std::clamp(cell_at(fraction), last - count + 1, last)) {}

  int cell_at(double fraction) const {
    const double place = start + fraction * change;
    const int truncated = static_cast<int>(place);
    return truncated - static_cast<int>(place < truncated);
  }
  int first_beyond(int level) const { return ((cell >> level) + 1) * (1 << level); }
};

}  // namespace

HeightPyramid::HeightPyramid(Grid heights) {
  std::vector<Grid> levels;
  levels.push_back(std::move(heights));
  while (levels.back().values.size() > 1) levels.push_back(halved(levels.back()));
  levels_ = std::make_shared<const std::vector<Grid>>(std::move(levels));
}

std::optional<double> HeightPyramid::first_dip(const Vec3& a, const Vec3& b, double from) const {
  const Vec2 start = (plan_of(a) - base().corner) / base().spacing;
  const Vec2 end = (plan_of(b) - base().corner) / base().spacing;
  AxisWalk east(start.x(), end.x(), base().columns, from);
  AxisWalk north(start.y(), end.y(), base().rows, from);
  const double climb = b.z() - a.z();
  const std::vector<Grid>& levels = *levels_;
  const int top = static_cast<int>(levels.size()) - 1;
  const auto span = static_cast<unsigned>(std::max(east.change, north.change));
  int level = std::min({static_cast<int>(std::bit_width(span)), 3, top});
  while (true) {
    const int east_beyond = east.first_beyond(level);
    const int north_beyond = north.first_beyond(level);
    const double leaves_east = (east_beyond - east.start) * east.per_cell;
    const double leaves_north = (north_beyond - north.start) * north.per_cell;
    const double to = std::min(std::min(leaves_east, leaves_north), 1.0);
    const float height =
        levels[level].at((east.cell ^ east.mirror) >> level, (north.cell ^ north.mirror) >> level);
    if (a.z() + climb * (climb > 0 ? from : to) < height) {
      if (level-- == 0) return from;
      continue;
    }
    if (to == 1) return std::nullopt;
    from = std::max(from, to);
    const bool eastward = leaves_east <= leaves_north;
    east.cell = eastward ? east_beyond : std::clamp(east.cell_at(from), east.cell, east_beyond - 1);
    north.cell =
        eastward ? std::clamp(north.cell_at(from), north.cell, north_beyond - 1) : north_beyond;
    // Off the map's edge, which only rounding can cause: leave the rest to the exact test.
    if (east.cell > east.last || north.cell > north.last) return from;
    const bool left_parent = ((eastward ? east_beyond : north_beyond) >> level & 1) == 0;
    level = std::min(level + static_cast<int>(left_parent), top);
  }
}

}  // namespace spokecity
