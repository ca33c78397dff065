#include "world/terrain.h"

#include <algorithm>

#include "world/base/input_error.h"

namespace spokecity {
namespace {

/// The triangle under a point: its rise over one post east and north, and the height at the point.
struct Facet {
  double height;
  Vec2 rise;
};

Facet facet_at(const Grid& posts, const Vec2& place) {
  const double x = std::clamp(place.x(), 0.0, posts.columns - 1.0);
  const double y = std::clamp(place.y(), 0.0, posts.rows - 1.0);
  const int column = std::min(static_cast<int>(x), posts.columns - 2);
  const int row = std::min(static_cast<int>(y), posts.rows - 2);
  const double south_west = posts.at(column, row);
  const double north_east = posts.at(column + 1, row + 1);
  const Vec2 within(x - column, y - row);
  Vec2 rise;
  if (within.x() >= within.y()) {
    const double south_east = posts.at(column + 1, row);
    rise = {south_east - south_west, north_east - south_east};
  } else {
    const double north_west = posts.at(column, row + 1);
    rise = {north_east - north_west, north_west - south_west};
  }
  return {south_west + rise.dot(within),
          {x == place.x() ? rise.x() : 0, y == place.y() ? rise.y() : 0}};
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

void include_height(HeightRange& range, double height) {
  range.low = std::min(range.low, height);
  range.high = std::max(range.high, height);
}

}  // namespace

Terrain::Terrain() : posts_(Vec2(-1000, -1000), 1000, 2, 2) {}

Terrain::Terrain(Grid posts) : posts_(std::move(posts)) {
  require_argument(posts_.columns >= 2 && posts_.rows >= 2 && posts_.spacing > 0,
                   "terrain needs 2 by 2 posts or more, with a spacing above 0");
}

Box2 Terrain::bounds() const {
  return {posts_.center(0, 0), posts_.center(posts_.columns - 1, posts_.rows - 1)};
}

Vec2 Terrain::post_coordinates(const Vec2& point) const {
  return (point - posts_.center(0, 0)) / posts_.spacing;
}

double Terrain::height_at(const Vec2& point) const {
  return facet_at(posts_, post_coordinates(point)).height;
}

Vec2 Terrain::gradient_at(const Vec2& point) const {
  return facet_at(posts_, post_coordinates(point)).rise / posts_.spacing;
}

std::vector<Vec3> Terrain::profile(const Vec2& a, const Vec2& b) const {
  const Vec2 from = post_coordinates(a);
  const Vec2 to = post_coordinates(b);
  std::vector<double> folds;
  add_whole_crossings(from.x(), to.x(), 0, posts_.columns - 1, folds);
  add_whole_crossings(from.y(), to.y(), 0, posts_.rows - 1, folds);
  add_whole_crossings(from.x() - from.y(), to.x() - to.y(), -posts_.rows, posts_.columns, folds);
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
  for_each_post_in(*this, bounds_of(polygon), [&](int column, int row) {
    const double height = posts_.at(column, row);
    const bool extends = height < range.low || height > range.high;
    if (extends && contains(polygon, posts_.center(column, row))) include_height(range, height);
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
