#include "formats/terrain/resampling.h"

#include <limits>

namespace spokecity {
namespace {

/// Grids are worked through in square patches of this many cells a side.
constexpr int patch_cells = 32;

/// Pixel coordinates are trusted to this, so grids that line up do not leak into their neighbours.
constexpr double pixel_tolerance = 1e-3;

/// Finds the pixel coordinates of a lattice in the world frame.
class PixelLocator {
 public:
  PixelLocator(const RasterTile& tile, const GdalTransform& tile_from_frame, int turns)
      : tile_(tile), tile_from_frame_(tile_from_frame), turns_(turns) {}

  /// Row after row. A projection is costly and nearly always quadratic over a patch, so it is
  /// evaluated at nine points, and at every point only if a tenth shows that those will not do.
  std::vector<Vec2> lattice(const Vec2& first, double spacing, int columns, int rows) const {
    const Vec2 span = spacing * Vec2(patch_cells, patch_cells);
    const Vec2 probe(0.2, 0.8);
    std::vector<Vec2> nodes;
    nodes.reserve(10);
    for (int row = 0; row < 3; ++row) {
      for (int column = 0; column < 3; ++column) {
        nodes.emplace_back(first + span.cwiseProduct(Vec2(column, row)) / 2);
      }
    }
    nodes.emplace_back(first + span.cwiseProduct(probe));
    locate(nodes);
    const bool smooth = (between(nodes, probe) - nodes[9]).norm() < pixel_tolerance / 10;

    std::vector<Vec2> points;
    points.reserve(static_cast<std::size_t>(columns) * rows);
    for (int row = 0; row < rows; ++row) {
      for (int column = 0; column < columns; ++column) {
        const Vec2 step(column, row);
        points.push_back(smooth ? between(nodes, step / patch_cells)
                                : Vec2(first + spacing * step));
      }
    }
    if (!smooth) locate(points);
    return points;
  }

 private:
  static Vec2 between(const std::vector<Vec2>& nodes, const Vec2& fraction) {
    const auto parabola = [](const Vec2& a, const Vec2& b, const Vec2& c, double t) -> Vec2 {
      return a + t * (4 * b - 3 * a - c) + t * t * 2 * (a - 2 * b + c);
    };
    const auto along = [&](int i) {
      return parabola(nodes[i], nodes[i + 1], nodes[i + 2], fraction.x());
    };
    return parabola(along(0), along(3), along(6), fraction.y());
  }

  void locate(std::vector<Vec2>& points) const {
    transform_points(tile_from_frame_, points);
    tile_.to_pixels(points, turns_);
  }

  const RasterTile& tile_;
  const GdalTransform& tile_from_frame_;
  int turns_;
};

/// The pixels under a patch: read at once, or piece by piece where they are far finer than the
/// grid, so that memory stays small and most of a fine raster is never touched.
class PatchPixels {
 public:
  PatchPixels(const RasterTile& tile, const std::vector<Vec2>& points) : tile_(tile) {
    Box2 area;
    for (const Vec2& point : points) {
      if (!point.hasNaN()) area.extend(point);
    }
    area = grown(area, 1).intersection(tile.pixels());
    empty_ = area.isEmpty();
    at_once_ = !empty_ && area.volume() <= 64.0 * patch_cells * patch_cells;
    if (at_once_) window_ = tile.read(area);
  }

  bool empty() const { return empty_; }

  const PixelWindow& holding(const Box2& area) {
    if (!at_once_) window_ = tile_.read(area);
    return window_;
  }

 private:
  const RasterTile& tile_;
  bool empty_ = false;
  bool at_once_ = false;
  PixelWindow window_;
};

/// A bilinear value in the making. At a seam each tile brings the pixels that it has, and beside a
/// void the weights of the rest are scaled up.
struct BilinearSum {
  double sum = 0;
  double weight = 0;
  bool on_data = false;  ///< The point lies within a pixel that has data.
  bool whole = false;    ///< One tile gave all four pixels, so the others add nothing.

  void add(const Vec2& point, const PixelWindow& window) {
    const Vec2 from_centers = point - Vec2(0.5, 0.5);
    const Eigen::Array2i first = from_centers.array().floor().cast<int>();
    const Vec2 fraction = from_centers - first.matrix().cast<double>();
    BilinearSum part;
    for (int down = 0; down < 2; ++down) {
      for (int right = 0; right < 2; ++right) {
        const double height = window.at(first.x() + right, first.y() + down);
        if (std::isnan(height)) continue;
        const double share_x = right == 1 ? fraction.x() : 1 - fraction.x();
        const double share_y = down == 1 ? fraction.y() : 1 - fraction.y();
        part.sum += share_x * share_y * height;
        part.weight += share_x * share_y;
        part.on_data |= std::min(share_x, share_y) >= 0.5 - pixel_tolerance;
      }
    }
    if (part.weight > 1 - 1e-9) *this = {.whole = true};
    sum += part.sum;
    weight += part.weight;
    on_data |= part.on_data;
  }
};

struct GridPatch {
  int column;
  int row;
  int columns;
  int rows;
};

void sample_bilinear(const RasterTile& tile, const PixelLocator& locator, const Grid& grid,
                     const GridPatch& patch, std::vector<BilinearSum>& sums) {
  const std::vector<Vec2> points = locator.lattice(grid.center(patch.column, patch.row),
                                                   grid.spacing, patch.columns, patch.rows);
  PatchPixels pixels(tile, points);
  if (pixels.empty()) return;
  const Box2 reach = grown(tile.pixels(), 0.5);
  for (std::size_t i = points.size(); i-- > 0;) {
    if (sums[i].whole || !reach.contains(points[i])) continue;
    sums[i].add(points[i], pixels.holding(grown(Box2(points[i]), 0.5)));
  }
}

void sample_cover(const RasterTile& tile, const PixelLocator& locator, const GridPatch& patch,
                  Grid& grid) {
  const std::vector<Vec2> corners =
      locator.lattice(grid.corner + grid.spacing * Vec2(patch.column, patch.row), grid.spacing,
                      patch.columns + 1, patch.rows + 1);
  PatchPixels pixels(tile, corners);
  if (pixels.empty()) return;
  const double half_tile = tile.pixels().max().x() / 2;
  for (int row = patch.rows - 1; row >= 0; --row) {
    for (int column = 0; column < patch.columns; ++column) {
      Box2 cell;
      for (const int step : {0, 1, patch.columns + 1, patch.columns + 2}) {
        const Vec2& corner = corners[row * (patch.columns + 1) + column + step];
        if (!corner.hasNaN()) cell.extend(corner);
      }
      if (cell.isEmpty()) continue;
      std::array<Box2, 2> pieces{cell, Box2()};
      if (tile.girdles_earth() && cell.sizes().x() > half_tile) {
        // It straddles the seam, and is the two ends of the box instead of its middle.
        pieces = {
            Box2(Vec2(0, cell.min().y()), Vec2(cell.min().x() + 1, cell.max().y())),
            Box2(Vec2(cell.max().x() - 1, cell.min().y()), Vec2(2 * half_tile, cell.max().y()))};
      }
      float& highest = grid.at(patch.column + column, patch.row + row);
      for (const Box2& piece : pieces) {
        if (piece.isEmpty()) continue;
        const double inset = std::min(pixel_tolerance, piece.sizes().minCoeff() / 4);
        const Box2 area = grown(piece, -inset).intersection(tile.pixels());
        if (area.isEmpty()) continue;
        if (!area.contains(grown(piece, -inset))) highest = HUGE_VALF;
        const PixelWindow& window = pixels.holding(area);
        for (auto y = static_cast<int>(area.min().y()); y < area.max().y(); ++y) {
          for (auto x = static_cast<int>(area.min().x()); x < area.max().x(); ++x) {
            const double height = window.at(x, y);
            if (std::isnan(height)) highest = HUGE_VALF;
            if (std::isnan(height) || highest >= height) continue;
            highest = float_above(height);
          }
        }
      }
    }
  }
}

}  // namespace

void resample_tiles(const std::vector<const RasterTile*>& tiles, const GdalCrs& frame,
                    Resampling resampling, Grid& grid) {
  std::vector<GdalTransform> transforms;
  transforms.reserve(tiles.size());
  for (const RasterTile* tile : tiles) transforms.push_back(transform_between(frame, tile->crs()));
  std::ranges::fill(grid.values, std::numeric_limits<float>::quiet_NaN());

  // From north to south, as formats such as PNG can only be read forwards.
  for (int row = (grid.rows - 1) / patch_cells * patch_cells; row >= 0; row -= patch_cells) {
    for (int column = 0; column < grid.columns; column += patch_cells) {
      const GridPatch patch{column, row, std::min(patch_cells, grid.columns - column),
                            std::min(patch_cells, grid.rows - row)};
      if (resampling == Resampling::cover) {
        for (std::size_t i = 0; i < tiles.size(); ++i) {
          sample_cover(*tiles[i], PixelLocator(*tiles[i], transforms[i], 0), patch, grid);
        }
        continue;
      }
      std::vector<BilinearSum> sums(static_cast<std::size_t>(patch.columns) * patch.rows);
      for (std::size_t i = 0; i < tiles.size(); ++i) {
        for (const int turns : {0, -1, 1}) {
          if (turns != 0 && !tiles[i]->girdles_earth()) continue;
          sample_bilinear(*tiles[i], PixelLocator(*tiles[i], transforms[i], turns), grid, patch,
                          sums);
        }
      }
      for (int i = 0; i < patch.columns * patch.rows; ++i) {
        if (!sums[i].on_data) continue;
        grid.at(column + i % patch.columns, row + i / patch.columns) =
            static_cast<float>(sums[i].sum / sums[i].weight);
      }
    }
  }
}

}  // namespace spokecity
