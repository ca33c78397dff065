#include "citygen/region/territories.h"

#include "citygen/geometry/grid_cells.h"
#include "citygen/geometry/relax_line.h"
#include "citygen/region/journeys.h"
#include "citygen/region/link_graph.h"
#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

std::vector<int> nearest_towns(const LandSurvey& survey, const std::vector<int>& town_cells) {
  const std::vector<float>& height = survey.heights.values;
  const auto cost = [&](int from, int to, double metres) {
    const double grade = std::abs(height[to] - height[from]) / metres;
    const double ford = survey.river_distances[to] == 0 ? 12 : 0;
    return metres * (survey.sea[to] ? 60 : 1 + 14 * grade + 3 * survey.slopes[to] + ford);
  };
  return cheapest_journeys(survey.heights, town_cells, cost).origins;
}

/// A cell that is not 4-connected to its town goes to the nearest territory instead.
std::vector<int> joined_by_sides(const Grid& grid, const std::vector<int>& owners,
                                 const std::vector<int>& town_cells) {
  std::vector<int> joined(owners.size(), -1);
  std::vector<int> reached = town_cells;
  for (const int cell : town_cells) joined[cell] = owners[cell];
  for (const bool only_own : {true, false}) {
    spread_by_sides(grid, reached, [&](int from, int cell) {
      if (joined[cell] >= 0 || (only_own && owners[cell] != joined[from])) return false;
      joined[cell] = joined[from];
      return true;
    });
  }
  return joined;
}

/// Smooth lines along the cells' sides between territories. They extend past the bounds, so that
/// they intersect them.
std::vector<Polyline> territory_borders(const Grid& grid, const std::vector<int>& owners) {
  const int across = grid.columns + 1;
  LinkGraph sides;
  for (int row = 0; row < grid.rows; ++row) {
    for (int column = 0; column < grid.columns; ++column) {
      const std::size_t cell = grid.index(column, row);
      const int corner = row * across + column;
      if (column > 0 && owners[cell] != owners[cell - 1]) sides.link(corner, corner + across);
      if (row > 0 && owners[cell] != owners[cell - grid.columns]) sides.link(corner, corner + 1);
    }
  }
  std::vector<Polyline> borders;
  for (const std::vector<int>& chain : sides.chains({})) {
    Polyline line;
    line.reserve(chain.size());
    for (const int corner : chain) {
      const auto placed = [](int index, int last) {
        return index + (index == last) - (index == 0);
      };
      line.emplace_back(grid.corner + grid.spacing * Vec2(placed(corner % across, grid.columns),
                                                          placed(corner / across, grid.rows)));
    }
    relax_line(line, 8);
    borders.push_back(simplified_line(line, grid.spacing / 20));
  }
  return borders;
}

Polygon piece_nearest(const Polygons& pieces, const Vec2& point) {
  return std::ranges::min(pieces, {},
                          [&](const Polygon& piece) { return distance_to(piece, point); });
}

}  // namespace

Polygons territories_of(const LandSurvey& survey, const std::vector<Vec2>& towns,
                        const Box2& bounds, const Polygons& sea) {
  const Grid& grid = survey.heights;
  const std::vector<int> town_cells = cells_under(grid, towns);
  std::vector<int> owners = nearest_towns(survey, town_cells);
  // A town keeps two cells all round, so that no smoothed border passes it on the wrong side.
  for (int town = 0; town < std::ssize(towns); ++town) {
    for_each_neighbour(grid, town_cells[town], [&](int near, float) {
      for_each_neighbour(grid, near, [&](int cell, float) { owners[cell] = town; });
    });
  }
  std::vector<Polyline> lines = territory_borders(grid, joined_by_sides(grid, owners, town_cells));
  lines.push_back(closed_line(corners_of(bounds)));
  const Polygons faces = faces_between(lines);

  Polygons territories;
  territories.reserve(towns.size());
  for (const Vec2& town : towns) {
    territories.push_back(piece_nearest(difference_of({piece_nearest(faces, town)}, sea), town));
  }
  return territories;
}

}  // namespace spokecity
