#include "citygen/region/earthworks.h"

#include <algorithm>

#include "citygen/geometry/relax_line.h"
#include "citygen/streets/waterside.h"
#include "world/geometry/millimetres.h"
#include "world/geometry/polygon_ops.h"
#include "world/validity.h"

namespace spokecity {
namespace {

struct BedPoint {
  Vec2 point;
  double level = 0;
  double half_width = 0;
};

using Bed = std::vector<BedPoint>;

/// Each post takes the level of the nearest bed, wholly on it and fading out over `bank` metres.
void level_beds(Terrain& terrain, const std::vector<Bed>& beds, double bank,
                std::optional<double> sea_level) {
  Grid posts = terrain.posts();
  std::vector<float> outside(posts.values.size(), static_cast<float>(bank));
  const auto level_stretch = [&](const BedPoint& a, const BedPoint& b) {
    const double half_width = std::max(a.half_width, b.half_width) + 0.7 * posts.spacing;
    const Box2 box = grown(Box2(a.point).extend(b.point), half_width + bank);
    for_each_post_in(terrain, box, [&](int column, int row) {
      const Vec2 post = posts.center(column, row);
      const double beyond = distance_to_segment(post, a.point, b.point) - half_width;
      const double ground = terrain.posts().at(column, row);
      float& nearest = outside[posts.index(column, row)];
      if (beyond >= nearest || (sea_level && ground <= static_cast<float>(*sea_level))) return;
      nearest = static_cast<float>(beyond);
      const double level = std::lerp(a.level, b.level, nearest_fraction(post, a.point, b.point));
      const double t = std::max(beyond, 0.0) / bank;
      posts.at(column, row) = static_cast<float>(std::lerp(level, ground, t * t * (3 - 2 * t)));
    });
  };
  for (const Bed& bed : beds) {
    for (std::size_t i = 1; i < bed.size(); ++i) level_stretch(bed[i - 1], bed[i]);
  }
  terrain = terrain.with_posts(std::move(posts));
}

double river_half_width(double area) {
  return std::min(3 + 1.7 * std::sqrt(area / 1e6), 24.0);
}

Bed river_bed(const River& river, const Terrain& terrain, std::optional<double> sea_level) {
  // Where a hollow in the ground would need a deeper cut than this, the river climbs out of it.
  constexpr double deepest_cut = 15;
  Bed bed;
  double level = INFINITY;
  for (std::size_t i = 0; i < river.points.size(); ++i) {
    const double ground = terrain.height_at(river.points[i]);
    level = std::max({std::min(level, ground - bank_height), ground - deepest_cut,
                      sea_level.value_or(-INFINITY)});
    // It narrows to its source.
    const double taper = std::min(0.3 + 0.07 * static_cast<double>(i), 1.0);
    bed.push_back({river.points[i], level, taper * river_half_width(river.areas[i])});
  }
  return bed;
}

Polygons river_surface(const Bed& bed) {
  Polygons stretches;
  Polyline line{bed[0].point};
  double half_width = bed[0].half_width;
  for (std::size_t i = 1; i < bed.size(); ++i) {
    line.push_back(bed[i].point);
    if (bed[i].half_width < half_width + 0.8 && i + 1 < bed.size()) continue;
    std::ranges::move(buffered_line(line, half_width), std::back_inserter(stretches));
    line = {bed[i].point};
    half_width = bed[i].half_width;
  }
  Polygons surface = union_of(stretches);
  for (Polygon& piece : surface) piece = simplified(piece, 0.6);
  return surface;
}

}  // namespace

void grade_roads(Terrain& terrain, const std::vector<Polyline>& lines, double half_width,
                 std::optional<double> sea_level) {
  std::vector<Bed> beds;
  for (const Polyline& line : lines) {
    const double length = length_of(line);
    const int steps = static_cast<int>(length / 15) + 1;
    Bed& bed = beds.emplace_back();
    std::vector<double> levels;
    for (int step = 0; step <= steps; ++step) {
      bed.push_back({station_at(line, length * step / steps).point, 0, half_width});
      levels.push_back(terrain.height_at(bed.back().point));
    }
    relax_line(levels, 20);
    for (std::size_t i = 0; i < bed.size(); ++i) bed[i].level = levels[i];
  }
  level_beds(terrain, beds, 25, sea_level);
}

std::vector<Polygons> dig_rivers(Terrain& terrain, const std::vector<River>& rivers,
                                 const Polygons& sea, std::optional<double> sea_level) {
  std::vector<Bed> beds;
  std::vector<Polygons> surfaces;
  Polygons taken = sea;
  for (const River& river : rivers) {
    beds.push_back(river_bed(river, terrain, sea_level));
    // Only nearby water is subtracted, as there may be hundreds of rivers.
    const Box2 near = grown(bounds_of(river.points), 50);
    Polygons others;
    std::ranges::copy_if(taken, std::back_inserter(others),
                         [&](const Polygon& water) { return bounds_of(water).intersects(near); });
    Polygons& surface = surfaces.emplace_back();
    for (const Polygon& piece : difference_of(river_surface(beds.back()), others)) {
      const Polygon rounded = rounded_polygon(piece);
      if (area_of(piece) < 20) continue;
      surface.push_back(outline_fault(rounded) ? piece : rounded);
      taken.push_back(piece);
    }
  }
  level_beds(terrain, beds, 30, sea_level);
  return surfaces;
}

}  // namespace spokecity
