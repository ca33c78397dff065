#include "planner/height_map.h"

#include <tbb/parallel_for.h>

#include "planner/obstacles/column_tree.h"
#include "planner/obstacles/ground_cells.h"
#include "world/base/input_error.h"
#include "world/kerbs.h"

// The highest point of a plane piece within a cell is a corner of the cell, or an end of the part
// of one of the piece's edges that lies in the cell. Both are visited, so the map is exact.
namespace spokecity {
namespace {

/// A 20 km city at 1 m fits, in 2 GB.
constexpr double most_height_map_cells = 5e8;

constexpr int rows_per_band = 32;

/// What comes this near a cell touches it, in cells. It absorbs rounding.
constexpr double touching = 1e-9;

/// The rows of a map that one thread fills.
class MapBand {
 public:
  MapBand(Grid& map, int number)
      : map_(map),
        first_row_(number * rows_per_band),
        last_row_(std::min(first_row_ + rows_per_band, map.rows) - 1) {}

  void raise_to(const Terrain& terrain) {
    raise_corners_to(terrain);
    const Grid& posts = terrain.posts();
    const auto whole = [](double cells) { return std::abs(cells - std::round(cells)) < 1e-12; };
    const Vec2 first_post = in_cells(posts.center(0, 0));
    // Where posts stand on corners, folds meet the cells' borders nowhere else.
    if (whole(posts.spacing / map_.spacing) && whole(first_post.x()) && whole(first_post.y()))
      return;

    const Box2 band(corner_at(0, first_row_), corner_at(map_.columns, last_row_ + 1));
    std::vector<CellBlock> blocks = far_blocks(terrain, band);
    blocks.push_back({0, {0, 0}, {posts.columns - 1, posts.rows - 1}});
    std::ranges::copy(vast_blocks(terrain), std::back_inserter(blocks));
    for (const CellBlock& block : blocks) raise_to_folds(terrain, block, band);
  }

  void raise_to(const Solid& solid) {
    const Box2 box = bounds_of(solid.footprint);
    const Vec2 low = in_cells(box.min());
    const Vec2 high = in_cells(box.max());
    const auto [south, north] = cells_touching(low.y(), high.y(), first_row_, last_row_);
    const auto [west, east] = cells_touching(low.x(), high.x(), 0, map_.columns - 1);
    if (west > east || south > north) return;
    const Eigen::Map<Eigen::ArrayXXf> cells(map_.values.data(), map_.columns, map_.rows);
    const auto under = cells.block(west, south, east - west + 1, north - south + 1);
    if ((under >= float_above(solid.highest())).all()) return;

    for_each_edge(solid.footprint, [&](const Vec2& a, const Vec2& b) {
      raise_along(at_height(a, solid.top.at(a)), at_height(b, solid.top.at(b)));
    });
    for (int line = south; line <= north + 1; ++line) raise_corners_inside(solid, line);
  }

  /// The first and last cell, from `least` to `most`, that touch a range given in cells.
  static std::pair<int, int> cells_touching(double low, double high, int least, int most) {
    // Truncation is the floor here, since nothing is below -1 before 1 is added.
    const auto cell_at = [&](double place) {
      return static_cast<int>(std::clamp<double>(place, least - 1, most + 1) + 1) - 1;
    };
    return {std::max(cell_at(low - touching), least), std::min(cell_at(high + touching), most)};
  }

 private:
  Vec2 in_cells(const Vec2& point) const { return (point - map_.corner) / map_.spacing; }
  Vec2 corner_at(int column, int row) const {
    return map_.corner + Vec2(column, row) * map_.spacing;
  }

  void raise(int column, int row, double height) {
    float& cell = map_.at(column, row);
    if (height > cell) cell = float_above(height);
  }

  void raise_along(const Vec3& a, const Vec3& b) {
    const Vec2 start = in_cells(plan_of(a));
    const Vec2 change = in_cells(plan_of(b)) - start;
    const auto [first_row, last_row] =
        cells_touching(Stretch{}.least(start.y(), change.y()),
                       Stretch{}.most(start.y(), change.y()), first_row_, last_row_);
    for (int row = first_row; row <= last_row; ++row) {
      Stretch in_row;
      in_row.keep_within(start.y(), change.y(), row - touching, row + 1 + touching);
      if (in_row.empty()) continue;
      const auto [first, last] =
          cells_touching(in_row.least(start.x(), change.x()), in_row.most(start.x(), change.x()), 0,
                         map_.columns - 1);
      for (int column = first; column <= last; ++column) {
        Stretch in_cell = in_row;
        if (a.z() != b.z()) {
          in_cell.keep_within(start.x(), change.x(), column - touching, column + 1 + touching);
        }
        if (!in_cell.empty()) raise(column, row, in_cell.most(a.z(), b.z() - a.z()));
      }
    }
  }

  /// A block's north and east sides are its neighbours' south and west ones.
  void raise_to_folds(const Terrain& terrain, CellBlock block, const Box2& band) {
    const auto cell_under = [&](const Vec2& point, double shift) -> Eigen::Array2i {
      const Eigen::Array2d place = lattice_coordinates(terrain.grid_of(block.level), point);
      return (place + shift)
          .floor()
          .max(block.first.cast<double>())
          .min(block.end.cast<double>() - 1)
          .cast<int>();
    };
    block = {block.level, cell_under(band.min(), -1e-6), cell_under(band.max(), 1e-6) + 1};
    any_cell_of(block, [&](int column, int row) {
      const GroundCell cell = cell_or_beyond(terrain, block.level, column, row);
      for (int corner = 1; corner < 4; ++corner) raise_along(cell.corners[0], cell.corners[corner]);
      return false;
    });
  }

  void raise_corners_to(const Terrain& terrain) {
    std::vector<double> south(map_.columns + 1);
    std::vector<double> north(map_.columns + 1);
    for (int line = first_row_; line <= last_row_ + 1; ++line) {
      std::swap(south, north);
      const std::vector<Vec3> ground =
          terrain.profile(corner_at(0, line), corner_at(map_.columns, line));
      int column = 0;
      for (std::size_t i = 1; i < ground.size(); ++i) {
        const Vec3& from = ground[i - 1];
        const double run = ground[i].x() - from.x();
        const double slope = run > 0 ? (ground[i].z() - from.z()) / run : 0;
        for (; column <= map_.columns; ++column) {
          const double east = map_.corner.x() + column * map_.spacing;
          if (east > ground[i].x() && i + 1 < ground.size()) break;
          north[column] = from.z() + slope * (east - from.x());
        }
      }
      if (line == first_row_) continue;
      for (int cell = 0; cell < map_.columns; ++cell) {
        raise(cell, line - 1,
              std::max(std::max(south[cell], south[cell + 1]),
                       std::max(north[cell], north[cell + 1])));
      }
    }
  }

  /// Raises the cells round each corner that is inside the solid, on the south side of row `line`.
  void raise_corners_inside(const Solid& solid, int line) {
    const double north = corner_at(0, line).y();
    crossings_.clear();
    for_each_edge(solid.footprint, [&](const Vec2& a, const Vec2& b) {
      if ((a.y() > north) == (b.y() > north)) return;
      crossings_.push_back(in_cells(a + (b - a) * ((north - a.y()) / (b.y() - a.y()))).x());
    });
    std::ranges::sort(crossings_);
    for (std::size_t i = 1; i < crossings_.size(); i += 2) {
      const int first = static_cast<int>(std::ceil(std::max(crossings_[i - 1], 0.0)));
      const int last = static_cast<int>(std::floor(std::min<double>(crossings_[i], map_.columns)));
      for (int corner = first; corner <= last; ++corner) {
        const double height = solid.top.at(corner_at(corner, line));
        for (int row = std::max(line - 1, first_row_); row <= std::min(line, last_row_); ++row) {
          if (corner > 0) raise(corner - 1, row, height);
          if (corner < map_.columns) raise(corner, row, height);
        }
      }
    }
  }

  Grid& map_;
  int first_row_;
  int last_row_;
  std::vector<double> crossings_;
};

int band_count(const Grid& map) {
  return (map.rows + rows_per_band - 1) / rows_per_band;
}

}  // namespace

void require_valid_resolution(double resolution) {
  require_within("@resolution", resolution, 0.01, 1000, "m");
}

void raise_to_solids(Grid& map, std::span<const Solid> solids) {
  std::vector<std::vector<const Solid*>> solids_by_band(band_count(map));
  for (const Solid& solid : solids) {
    const Box2 box = bounds_of(solid.footprint);
    const auto [first, last] =
        MapBand::cells_touching((box.min().y() - map.corner.y()) / map.spacing,
                                (box.max().y() - map.corner.y()) / map.spacing, 0, map.rows - 1);
    if (first > last) continue;
    for (int band = first / rows_per_band; band <= last / rows_per_band; ++band) {
      solids_by_band[band].push_back(&solid);
    }
  }
  tbb::parallel_for(0, band_count(map), [&](int number) {
    MapBand band(map, number);
    // An object lists its solids from the bottom up. Backwards, many are found to be covered.
    const std::vector<const Solid*>& listed = solids_by_band[number];
    for (auto solid = listed.rbegin(); solid != listed.rend(); ++solid) band.raise_to(**solid);
  });
}

Grid height_map_of(const Terrain& terrain, std::span<const Solid> solids, const Box2& area,
                   double resolution) {
  require_valid_resolution(resolution);
  const Eigen::Array2d first = (area.min() / resolution).array().floor();
  const Eigen::Array2d count = ((area.max() / resolution).array().ceil() - first).max(1);
  if (count.prod() > most_height_map_cells) {
    throw InputError(
        "@resolution is {}, which makes {:.0f} by {:.0f} cells; the most is {:.0f} million, so "
        "give {} or more",
        resolution, count.x(), count.y(), most_height_map_cells / 1e6,
        std::ceil(101 * resolution * std::sqrt(count.prod() / most_height_map_cells)) / 100);
  }
  Grid map(first * resolution, resolution, static_cast<int>(count.x()), static_cast<int>(count.y()),
           std::numeric_limits<float>::lowest());
  tbb::parallel_for(0, band_count(map),
                    [&](int number) { MapBand(map, number).raise_to(terrain); });
  raise_to_solids(map, solids);
  return map;
}

Grid height_map_of(const World& world, double resolution) {
  Grid map = height_map_of(world.terrain, solids_of(world), extent_of(world.city), resolution);
  for_kerb_tops(world, [&](std::span<const Solid> tops) { raise_to_solids(map, tops); });
  return map;
}

}  // namespace spokecity
