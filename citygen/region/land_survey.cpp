#include "citygen/region/land_survey.h"

#include "citygen/geometry/grid_cells.h"
#include "citygen/geometry/polygon_lookup.h"
#include "citygen/region/journeys.h"

namespace spokecity {
namespace {

void add_cells_along(const Grid& grid, const Vec2& a, const Vec2& b, std::vector<int>& cells) {
  const int steps = static_cast<int>(4 * (b - a).norm() / grid.spacing) + 1;
  for (int step = 0; step <= steps; ++step) {
    const Vec2 point = a + (b - a) * step / steps;
    if (grid.bounds().contains(point)) cells.push_back(cell_under(grid, point));
  }
}

}  // namespace

LandSurvey survey_land(const Terrain& terrain, const Box2& bounds, double spacing,
                       const Polygons& sea, const std::vector<River>& rivers) {
  const Eigen::Array2d count = (bounds.sizes() / spacing).array().floor();
  LandSurvey survey{.heights =
                        Grid((bounds.center().array() - count * spacing / 2).round(), spacing,
                             static_cast<int>(count.x()), static_cast<int>(count.y()))};
  Grid& grid = survey.heights;
  PolygonLookup in_sea;
  std::vector<int> sea_cells;
  for (const Polygon& water : sea) {
    in_sea.add(water);
    for_each_edge(water,
                  [&](const Vec2& a, const Vec2& b) { add_cells_along(grid, a, b, sea_cells); });
  }
  const int cells = static_cast<int>(grid.values.size());
  survey.slopes.resize(cells);
  for (int cell = 0; cell < cells; ++cell) {
    const Vec2 point = center_of_cell(grid, cell);
    const auto rise = [&](const Vec2& step) {
      return terrain.height_at(point + step / 2) - terrain.height_at(point - step / 2);
    };
    grid.values[cell] = static_cast<float>(terrain.height_at(point));
    survey.slopes[cell] =
        static_cast<float>(std::hypot(rise({spacing, 0}), rise({0, spacing})) / spacing);
    if (in_sea.holds(point)) sea_cells.push_back(cell);
  }
  survey.sea.resize(cells);
  for (const int cell : sea_cells) survey.sea[cell] = true;
  survey.sea_distances = distances_from(grid, sea_cells);

  std::vector<int> river_cells;
  for (const River& river : rivers) {
    for (std::size_t i = 1; i < river.points.size(); ++i) {
      add_cells_along(grid, river.points[i - 1], river.points[i], river_cells);
    }
  }
  survey.river_distances = distances_from(grid, river_cells);
  return survey;
}

}  // namespace spokecity
