#include "formats/import/surface_heights.h"

#include <algorithm>
#include <map>

#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

constexpr double coarsest_roof_pixel = 5;

/// The ground is sought within this many metres of a footprint's box.
constexpr double ground_search_reach = 30;

/// Anything lower is taken for ground that was not yet built on.
constexpr double lowest_surveyed_roof = 2;

/// Calls `visit(point, height)` for every `step`th cell of a box, each way.
template <typename Visit>
void for_each_surface_cell(const Grid& grid, const Box2& box, int step, Visit visit) {
  const Eigen::Array2i last(grid.columns - 1, grid.rows - 1);
  const auto cell = [&](const Vec2& point) -> Eigen::Array2i {
    return ((point - grid.corner) / grid.spacing).array().cast<int>().max(0).min(last);
  };
  const Eigen::Array2i from = cell(box.min());
  const Eigen::Array2i to = cell(box.max());
  for (int row = from.y(); row <= to.y(); row += step) {
    for (int column = from.x(); column <= to.x(); column += step) {
      visit(grid.center(column, row), grid.at(column, row));
    }
  }
}

/// Pixels near the walls are left out, as they may show a taller neighbour.
std::optional<double> surveyed_roof(const Grid& grid, const Polygon& footprint, double pixel) {
  std::vector<float> cells;
  const auto add = [&](const Vec2&, float height) { cells.push_back(height); };
  for (const Polygon& core : buffered({footprint}, -pixel - grid.spacing)) {
    for_each_surface_cell(grid, bounds_of(core), 1, [&](const Vec2& point, float height) {
      if (contains(core, point)) add(point, height);
    });
  }
  if (cells.empty()) for_each_surface_cell(grid, Box2(point_inside(footprint)), 1, add);
  const std::size_t voids = std::erase_if(cells, [](float cell) { return !std::isfinite(cell); });
  if (cells.empty() || voids > cells.size()) return std::nullopt;
  return std::ranges::max(cells);
}

/// Nearly the least, so that a few pits do not count.
double nearly_lowest(std::vector<double> values) {
  const auto chosen = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 50);
  std::ranges::nth_element(values, chosen);
  return *chosen;
}

/// What the model would show at the footprint's lowest corner if nothing stood there. The terrain
/// gives only the slope, so the two need not share a datum.
std::optional<double> surveyed_base(const Grid& grid, const Polygon& footprint,
                                    const Terrain& terrain) {
  std::vector<double> heights;
  std::vector<double> above_terrain;
  const int step = std::max(1, static_cast<int>(1 / grid.spacing));
  for_each_surface_cell(grid, grown(bounds_of(footprint), ground_search_reach), step,
                        [&](const Vec2& point, float height) {
                          if (!std::isfinite(height) || contains(footprint, point)) return;
                          heights.push_back(height);
                          above_terrain.push_back(height - terrain.height_at(point));
                        });
  if (heights.empty()) return std::nullopt;
  const double base = terrain.range_under(footprint).low;
  const double ground = nearly_lowest(std::move(heights));
  // A normalised model has its ground at 0, and its roofs count from the ground beneath them.
  if (std::abs(ground) < 0.5) return ground - (terrain.range_under(footprint).high - base);
  return base + nearly_lowest(std::move(above_terrain));
}

/// Whether over a third of what lies just round a footprint has no data.
bool stands_in_a_void(const Grid& grid, const Polygon& footprint, double pixel) {
  int cells = 0;
  int voids = 0;
  for_each_surface_cell(grid, grown(bounds_of(footprint), 5 + 2 * pixel), 1,
                        [&](const Vec2& point, float height) {
                          if (contains(footprint, point)) return;
                          ++cells;
                          voids += std::isfinite(height) ? 0 : 1;
                        });
  return 3 * voids > cells;
}

Grid read_surface(const ElevationSource& surface, const LatLon& origin, const Box2& window) {
  constexpr double most_cells = 16e6;
  const double spacing =
      std::max({surface.pixel_size() / 2, 0.25, std::sqrt(window.volume() / most_cells)});
  const Eigen::Array2i count = (window.sizes() / spacing).array().ceil().cast<int>();
  Grid grid(window.min(), spacing, count.x(), count.y());
  surface.resample(grid, origin, Resampling::cover);
  return grid;
}

}  // namespace

std::vector<std::optional<double>> heights_from_surface(const ElevationSource& surface,
                                                        const LatLon& origin,
                                                        const Terrain& terrain,
                                                        const std::vector<Polygons>& footprints) {
  const double pixel = surface.pixel_size();
  if (pixel > 1.01 * coarsest_roof_pixel) {
    throw InputError(
        "{}: its pixels of {:.0f} m are too coarse for roofs; give a @surface of {} m or finer",
        surface.name(), pixel, coarsest_roof_pixel);
  }
  constexpr double tile_side = 400;
  std::map<std::pair<double, double>, std::vector<std::pair<std::size_t, const Polygon*>>> tiles;
  std::vector<Vec2> places;
  for (std::size_t i = 0; i < footprints.size(); ++i) {
    for (const Polygon& piece : footprints[i]) {
      const Vec2& place = places.emplace_back(bounds_of(piece).center());
      tiles[{std::floor(place.x() / tile_side), std::floor(place.y() / tile_side)}].emplace_back(
          i, &piece);
    }
  }
  if (!places.empty() && std::ranges::count(surface.covers(places, origin), true) == 0) {
    throw InputError(
        "{}: it covers none of the buildings that lack a height, round {},{}; give a @surface of "
        "that place",
        surface.name(), origin.latitude, origin.longitude);
  }
  std::vector<std::optional<double>> heights(footprints.size());
  int roofs = 0;
  int roofs_in_voids = 0;
  for (const auto& [tile, pieces] : tiles) {
    Box2 window;
    for (const auto& [number, piece] : pieces) window.extend(bounds_of(*piece));
    const Grid grid = read_surface(surface, origin, grown(window, ground_search_reach));
    for (const auto& [number, piece] : pieces) {
      const auto roof = surveyed_roof(grid, *piece, pixel);
      if (!roof) continue;
      ++roofs;
      roofs_in_voids += stands_in_a_void(grid, *piece, pixel) ? 1 : 0;
      const auto base = surveyed_base(grid, *piece, terrain);
      if (!base) continue;
      // Bare ground on a slope rises above the lowest corner too.
      const HeightRange under = terrain.range_under(*piece);
      if (*roof - *base < lowest_surveyed_roof + under.high - under.low) continue;
      heights[number] = std::max(heights[number].value_or(0), *roof - *base);
    }
  }
  if (2 * roofs_in_voids > roofs) {
    throw InputError(
        "{}: it has no data round most of the buildings, so a neighbour's roof would be taken for "
        "the ground; if its values are heights above the ground, make its nodata 0",
        surface.name());
  }
  return heights;
}

}  // namespace spokecity
