#include "citygen/land/rivers.h"

#include <algorithm>
#include <unordered_map>

#include "citygen/geometry/grid_cells.h"
#include "citygen/geometry/polygon_lookup.h"
#include "citygen/geometry/relax_line.h"

namespace spokecity {

double usual_river_area(const Box2& land) {
  return std::max(land.volume() / 120, 1e6);
}

std::vector<River> rivers_of(const Drainage& drainage, double least_area) {
  const std::vector<float>& area = drainage.areas.values;
  std::unordered_map<int, int> largest_donor;
  std::vector<int> large;
  for (const int cell : drainage.downstream_order) {
    const int receiver = drainage.receivers[cell];
    if (area[cell] < least_area || receiver == no_receiver) continue;
    large.push_back(cell);
    int& donor = largest_donor.try_emplace(receiver, cell).first->second;
    if (area[cell] > area[donor]) donor = cell;
  }
  std::ranges::stable_sort(large, std::greater<>(), [&](int cell) { return area[cell]; });

  constexpr std::size_t fewest_cells = 6;
  std::vector<River> rivers;
  std::unordered_map<int, Vec2> point_of_cell;
  for (const int last : large) {
    const int mouth = drainage.receivers[last];
    const bool joins = drainage.receivers[mouth] != no_receiver;
    if (point_of_cell.contains(last) || (joins && !point_of_cell.contains(mouth))) continue;
    std::vector<int> cells{mouth, last};
    while (largest_donor.contains(cells.back())) cells.push_back(largest_donor[cells.back()]);
    if (cells.size() < fewest_cells) continue;
    std::ranges::reverse(cells);
    River& river = rivers.emplace_back();
    for (const int cell : cells) {
      river.points.push_back(center_of_cell(drainage.areas, cell));
      river.areas.push_back(std::min(area[cell], area[last]));
    }
    if (joins) river.points.back() = point_of_cell[mouth];
    relax_line(river.points, 3);
    for (std::size_t i = 0; i + 1 < cells.size(); ++i) point_of_cell[cells[i]] = river.points[i];
  }
  return rivers;
}

std::vector<River> find_rivers(const Terrain& terrain, const Box2& bounds, double spacing,
                               const Polygons& sea, double least_area) {
  const Eigen::Array2d count = (bounds.sizes() / spacing).array().floor() + 1;
  Grid heights(bounds.center().array() - count * spacing / 2, spacing, static_cast<int>(count.x()),
               static_cast<int>(count.y()));
  set_each_cell(heights, [&](const Vec2& point) { return terrain.height_at(point); });
  // Perfectly flat terrain has no rivers.
  if (std::ranges::min(heights.values) == std::ranges::max(heights.values)) return {};
  // A river ends within the sea's outline, not on the level shore beside it.
  const float sunk = std::ranges::min(heights.values) - 1;
  PolygonLookup in_sea;
  for (const Polygon& water : sea) in_sea.add(water);
  for (int cell = 0; cell < std::ssize(heights.values); ++cell) {
    if (in_sea.holds(center_of_cell(heights, cell))) heights.values[cell] = sunk;
  }
  fill_depressions(heights, sunk);
  return rivers_of(drainage_of(heights, sunk, 0), least_area);
}

}  // namespace spokecity
