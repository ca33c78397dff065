#include "world/terrain.h"

#include <algorithm>

#include "world/base/input_error.h"
#include "world/far_ground.h"

namespace spokecity {
namespace {

/// The triangle under a point: its rise over one post east and north, and the height at the point.
struct Facet {
  double height;
  Vec2 rise;
};

/// `post(column, row)` gives a height, and `place` is in units of posts.
template <typename Post>
Facet facet_in_cell(int column, int row, const Vec2& place, Post post) {
  const double south_west = post(column, row);
  const double north_east = post(column + 1, row + 1);
  const Vec2 within(place.x() - column, place.y() - row);
  Vec2 rise;
  if (within.x() >= within.y()) {
    const double south_east = post(column + 1, row);
    rise = {south_east - south_west, north_east - south_east};
  } else {
    const double north_west = post(column, row + 1);
    rise = {north_east - north_west, north_west - south_west};
  }
  return {south_west + rise.dot(within), rise};
}

Facet facet_at(const Grid& posts, const Vec2& place) {
  const double x = std::clamp(place.x(), 0.0, posts.columns - 1.0);
  const double y = std::clamp(place.y(), 0.0, posts.rows - 1.0);
  const Facet facet = facet_in_cell(std::min(static_cast<int>(x), posts.columns - 2),
                                    std::min(static_cast<int>(y), posts.rows - 2), {x, y},
                                    [&](int column, int row) { return posts.at(column, row); });
  return {facet.height, {x == place.x() ? facet.rise.x() : 0, y == place.y() ? facet.rise.y() : 0}};
}

bool is_among_posts(const Grid& posts, const Vec2& place) {
  return place.x() >= 0 && place.y() >= 0 && place.x() <= posts.columns - 1.0 &&
         place.y() <= posts.rows - 1.0;
}

/// The ground at a point, which levels before `level` do not reach. Its rise is for each metre.
[[gnu::noinline]] Facet far_facet_at(const Terrain& terrain, int level, const Vec2& point) {
  while (level < terrain.last_level() && !terrain.reach_of(level).contains(point)) ++level;
  const Grid& grid = terrain.grid_of(level);
  const Vec2 place = lattice_coordinates(grid, point);
  const Facet facet =
      level == terrain.last_level() || is_among_posts(grid, place)
          ? facet_at(grid, place)
          : facet_in_cell(static_cast<int>(std::floor(place.x())),
                          static_cast<int>(std::floor(place.y())), place, [&](int column, int row) {
                            return terrain.post_height(level, column, row);
                          });
  return {facet.height, facet.rise / grid.spacing};
}

/// How far a grid's lattice is used: a cell past its posts, and on to the lattice of the next.
Box2 reach_within(const Grid& grid, const Grid& next) {
  const auto is_whole = [](double value) { return std::abs(value - std::round(value)) < 1e-6; };
  const Vec2 first = lattice_coordinates(grid, next.center(0, 0));
  const Box2 collar = grown(post_bounds(grid), grid.spacing / 2);
  const Eigen::Array2d low = lattice_coordinates(next, collar.min()).array().floor();
  const Eigen::Array2d high = lattice_coordinates(next, collar.max()).array().ceil();
  constexpr double most_coarsening = 16;
  require_argument(next.spacing >= grid.spacing && next.spacing <= most_coarsening * grid.spacing &&
                       is_whole(next.spacing / grid.spacing) && is_whole(first.x()) &&
                       is_whole(first.y()) && (low >= 0).all() && high.x() < next.columns &&
                       high.y() < next.rows,
                   "each ring of far ground must lie round the one before, on its lattice");
  return {next.center(static_cast<int>(low.x()), static_cast<int>(low.y())),
          next.center(static_cast<int>(high.x()), static_cast<int>(high.y()))};
}

/// Adds the fractions at which a value going from `from` to `to` is whole and within [least, most].
void add_whole_crossings(double from, double to, int least, int most, std::vector<double>& found) {
  if (from == to) return;
  const double first = std::max<double>(std::floor(std::min(from, to)) + 1, least);
  const double last = std::min<double>(std::ceil(std::max(from, to)) - 1, most);
  for (int step = 0; step <= last - first; ++step) {
    found.push_back((first + step - from) / (to - from));
  }
}

/// Adds the fractions at which a segment crosses the folds of a grid's lattice, up to `beyond`
/// posts outside it.
void add_lattice_crossings(const Grid& grid, int beyond, const Vec2& a, const Vec2& b,
                           std::vector<double>& found) {
  const Vec2 from = lattice_coordinates(grid, a);
  const Vec2 to = lattice_coordinates(grid, b);
  add_whole_crossings(from.x(), to.x(), -beyond, grid.columns - 1 + beyond, found);
  add_whole_crossings(from.y(), to.y(), -beyond, grid.rows - 1 + beyond, found);
  add_whole_crossings(from.x() - from.y(), to.x() - to.y(), -grid.rows - 2 * beyond,
                      grid.columns + 2 * beyond, found);
}

/// The fractions at which a segment crosses a fold of the ground, in no order.
std::vector<double> folds_between(const Terrain& terrain, const Vec2& a, const Vec2& b) {
  std::vector<double> folds;
  for (int level = 0; level <= terrain.last_level(); ++level) {
    const bool last = level == terrain.last_level();
    const Grid& grid = terrain.grid_of(level);
    const Box2& reach = terrain.reach_of(level);
    const auto coarser = static_cast<std::ptrdiff_t>(folds.size());
    const int collar =
        last ? 0 : 1 + static_cast<int>(terrain.grid_of(level + 1).spacing / grid.spacing);
    add_lattice_crossings(grid, collar, a, b, folds);
    if (level == 0 && (last || (reach.contains(a) && reach.contains(b)))) break;
    // A fold on the border of two levels is the finer one's.
    const auto is_another_levels = [&](double fraction) {
      const Vec2 point = a + fraction * (b - a);
      return (!last && !grown(reach, 1e-6).contains(point)) ||
             (level > 0 && grown(terrain.reach_of(level - 1), 1e-6).contains(point));
    };
    folds.erase(std::remove_if(folds.begin() + coarser, folds.end(), is_another_levels),
                folds.end());
    if (reach.contains(a) && reach.contains(b)) break;
  }
  return folds;
}

void include_height(HeightRange& range, double height) {
  range.low = std::min(range.low, height);
  range.high = std::max(range.high, height);
}

}  // namespace

Terrain::Terrain() : Terrain(Grid(Vec2(-1000, -1000), 1000, 2, 2)) {}

Terrain::Terrain(Grid posts) : Terrain(std::move(posts), {}) {}

Terrain::Terrain(Grid posts, FarGround far_ground)
    : posts_(std::move(posts)), far_ground_(std::move(far_ground)) {
  require_argument(posts_.columns >= 2 && posts_.rows >= 2 && posts_.spacing > 0,
                   "terrain needs 2 by 2 posts or more, with a spacing above 0");
  reaches_.reserve(last_level() + 1);
  for (int level = 0; level < last_level(); ++level) {
    reaches_.push_back(reach_within(grid_of(level), grid_of(level + 1)));
  }
  reaches_.push_back(post_bounds(grid_of(last_level())));
}

Box2 Terrain::bounds() const {
  return post_bounds(posts_);
}

int Terrain::level_at(const Vec2& point) const {
  int level = 0;
  while (level < last_level() && !reaches_[level].contains(point)) ++level;
  return level;
}

double Terrain::post_height(int level, int column, int row) const {
  const Grid& grid = grid_of(level);
  const int near_column = std::clamp(column, 0, grid.columns - 1);
  const int near_row = std::clamp(row, 0, grid.rows - 1);
  if ((near_column == column && near_row == row) || level == last_level()) {
    return grid.at(near_column, near_row);
  }
  return far_facet_at(*this, level + 1, grid.center(column, row)).height;
}

Vec2 Terrain::post_coordinates(const Vec2& point) const {
  return lattice_coordinates(posts_, point);
}

double Terrain::height_at(const Vec2& point) const {
  const Vec2 place = post_coordinates(point);
  return is_among_posts(posts_, place) ? facet_at(posts_, place).height
                                       : far_facet_at(*this, 0, point).height;
}

Vec2 Terrain::gradient_at(const Vec2& point) const {
  const Vec2 place = post_coordinates(point);
  if (!is_among_posts(posts_, place)) return far_facet_at(*this, 0, point).rise;
  return facet_at(posts_, place).rise / posts_.spacing;
}

std::vector<Vec3> Terrain::profile(const Vec2& a, const Vec2& b) const {
  std::vector<double> folds = folds_between(*this, a, b);
  std::ranges::sort(folds);
  folds.erase(std::unique(folds.begin(), folds.end()), folds.end());

  std::vector<Vec3> points{point_at(a)};
  for (const double fraction : folds) points.push_back(point_at(a + fraction * (b - a)));
  points.push_back(point_at(b));
  return points;
}

HeightRange Terrain::range_along(const Vec2& a, const Vec2& b) const {
  HeightRange range{height_at(a), height_at(a)};
  for (const Vec3& point : profile(a, b)) include_height(range, point.z());
  return range;
}

HeightRange Terrain::range_under(const Polygon& polygon) const {
  const double start = height_at(polygon.outer.at(0));
  HeightRange range{start, start};
  for_each_edge(polygon, [&](const Vec2& a, const Vec2& b) {
    for (const Vec3& point : profile(a, b)) include_height(range, point.z());
  });
  const auto include_post = [&](const Vec2& post, double height) {
    const bool extends = height < range.low || height > range.high;
    if (extends && contains(polygon, post)) include_height(range, height);
  };
  const Box2 box = bounds_of(polygon);
  for_each_post_in(*this, box, [&](int column, int row) {
    include_post(posts_.center(column, row), posts_.at(column, row));
  });
  for_each_far_cell(*this, box, [&](const GroundCell& cell) {
    for (const Vec3& corner : cell.corners) include_post(plan_of(corner), corner.z());
  });
  return range;
}

Grid terrain_grid_for(const Box2& city_bounds, double finest) {
  constexpr double margin = 500;
  const Box2 area = grown(city_bounds, margin);
  const double spacing = std::max(finest, std::ceil(area.sizes().maxCoeff() / most_posts_a_side));
  // Posts fall on multiples of the spacing, so that overlapping cities share them.
  const Eigen::Array2d first = (area.min() / spacing).array().floor();
  const Eigen::Array2d count = (area.max() / spacing).array().ceil() - first + 1;
  return {(first - 0.5) * spacing, spacing, static_cast<int>(count.x()),
          static_cast<int>(count.y())};
}

Terrain flat_terrain(const Box2& city_bounds, double height) {
  Grid posts = terrain_grid_for(city_bounds, 50);
  std::ranges::fill(posts.values, static_cast<float>(height));
  return Terrain(std::move(posts));
}

}  // namespace spokecity
