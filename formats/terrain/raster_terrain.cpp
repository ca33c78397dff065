#include "formats/terrain/raster_terrain.h"

#include "formats/terrain/raster_far_ground.h"
#include "formats/terrain/voids.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

/// Under a city, a void is filled only if all of it is this near to data, in metres.
constexpr double widest_void_reach = 200;

std::string describe_coverage(const ElevationSource& source) {
  const GeographicBounds bounds = source.bounds();
  return fmt::format("latitudes {:.4f} to {:.4f} and longitudes {:.4f} to {:.4f}", bounds.south,
                     bounds.north, bounds.west, bounds.east);
}

/// What was probably meant by an origin that is off the source.
Message origin_advice(const ElevationSource& source, const LatLon& origin) {
  const auto [latitude, longitude] = origin;
  if (source.covers({longitude, latitude})) {
    return Message("latitude and longitude look swapped: give @origin {},{}", longitude, latitude);
  }
  for (const LatLon& signed_anew : {LatLon{latitude, -longitude}, LatLon{-latitude, longitude}}) {
    if (source.covers(signed_anew)) {
      return Message("west and south are negative: give @origin {},{}", signed_anew.latitude,
                     signed_anew.longitude);
    }
  }
  return "give an @origin within them, or terrain that covers the place";
}

void require_coverage(const ElevationSource& source, const LatLon& origin, const Box2& city) {
  constexpr int steps = 40;
  std::vector<Vec2> points;
  for (int row = 0; row <= steps; ++row) {
    for (int column = 0; column <= steps; ++column) {
      points.emplace_back(city.min() + city.sizes().cwiseProduct(Vec2(column, row)) / steps);
    }
  }
  const std::vector<bool> covered = source.covers(points, origin);
  const auto missing = std::ranges::count(covered, false);
  if (missing == 0) return;
  if (!covered[points.size() / 2] && !source.covers(origin)) {
    throw InputError("{}: the origin {},{} is off this terrain, which covers {}; {}", source.name(),
                     origin.latitude, origin.longitude, describe_coverage(source),
                     origin_advice(source, origin));
  }
  throw InputError(
      "{}: {:.0f}% of the {:.0f} by {:.0f} m city at {},{} is off this terrain, which covers {}; "
      "move the city, make it smaller, or add the next tile with another @terrain",
      source.name(), std::ceil(100.0 * missing / points.size()), city.sizes().x(), city.sizes().y(),
      origin.latitude, origin.longitude, describe_coverage(source));
}

/// Throws for a void under the city that is too large to fill, and notes the others.
void judge_voids(const Grid& posts, const Box2& city, const std::string& name, Warnings& warnings) {
  const Grid distances = distances_to_data(posts);
  const Box2 under = grown(city, posts.spacing / 2);
  std::size_t in_city = 0;
  std::size_t in_margin = 0;
  float farthest = 0;
  Vec2 worst = city.center();
  for (int row = 0; row < posts.rows; ++row) {
    for (int column = 0; column < posts.columns; ++column) {
      const float distance = distances.at(column, row);
      if (distance == 0) continue;
      const bool inside = under.contains(posts.center(column, row));
      ++(inside ? in_city : in_margin);
      if (inside && distance > farthest) {
        farthest = distance;
        worst = posts.center(column, row);
      }
    }
  }
  if (farthest > widest_void_reach) {
    throw InputError(
        "{}: it has no data within {} m of east {:.0f}, north {:.0f} in the city, which is too "
        "large a void to fill; move the city with @origin, or give @sea_level if that is sea",
        name, widest_void_reach, worst.x(), worst.y());
  }
  const double hectares = posts.spacing * posts.spacing / 10'000;
  if (in_city > 0) {
    warnings.push_back(fmt::format(
        "{}: filled {:.2f} ha of voids under the city from the ground round them, at most {:.0f} m "
        "away",
        name, in_city * hectares, farthest));
  }
  if (in_margin > 0) {
    warnings.push_back(
        fmt::format("{}: filled {:.2f} ha of the margin round the city, where it has no data", name,
                    in_margin * hectares));
  }
}

void note_ground_below_all_land(const Grid& posts, const std::string& name, Warnings& warnings) {
  constexpr float lowest_land = -500;
  float lowest = 0;
  for (const float height : posts.values) lowest = std::fmin(lowest, height);
  if (lowest >= lowest_land) return;
  warnings.push_back(Message(
      "{}: its ground falls to {:.0f} m, which is lower than any land; give @sea_level if that is "
      "the sea's floor, or mark its no-data value with gdal_edit -a_nodata",
      name, lowest));
}

}  // namespace

Terrain raster_terrain(const ElevationSource& source, const LatLon& origin, const Box2& city_bounds,
                       std::optional<double> sea_level, Warnings& warnings) {
  require_coverage(source, origin, city_bounds);
  // Closer posts would multiply the triangles that are drawn and hit; wider ones would cut corners.
  Grid posts = terrain_grid_for(city_bounds, source.pixel_size() < 7.5 ? 5 : 10);
  source.resample(posts, origin, Resampling::bilinear);
  source.note_stray_heights(sea_level, warnings);
  if (!sea_level) note_ground_below_all_land(posts, source.name(), warnings);
  const auto count_voids = [&] {
    return std::ranges::count_if(posts.values, [](float height) { return std::isnan(height); });
  };
  if (const auto before = count_voids(); before > 0 && sea_level) {
    fill_sea_voids(posts, *sea_level, shore_height);
    if (const auto sea = before - count_voids(); sea > 0) {
      warnings.push_back(fmt::format("{}: took {:.2f} ha without data, along low shores, for sea",
                                     source.name(), sea * posts.spacing * posts.spacing / 10'000));
    }
  }
  if (count_voids() > 0) {
    judge_voids(posts, city_bounds, source.name(), warnings);
    fill_voids(posts);
  }
  FarGround far_ground = raster_far_ground(source, origin, posts, sea_level, warnings);
  return {std::move(posts), std::move(far_ground)};
}

}  // namespace spokecity
