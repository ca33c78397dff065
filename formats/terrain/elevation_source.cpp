#include "formats/terrain/elevation_source.h"

#include "formats/gdal/world_frame.h"
#include "formats/terrain/resampling.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

constexpr std::size_t most_terrain_tiles = 500;

/// The tiles' geographic boxes as one, with longitudes that run on from the first tile's.
Box2 joined_geographic_box(const std::vector<RasterTile>& tiles) {
  Box2 all;
  for (const RasterTile& tile : tiles) {
    const double turns = std::round((tile.center().longitude - tiles[0].center().longitude) / 360);
    all.extend(tile.geographic_box().translated(Vec2(-360 * turns, 0)));
  }
  return all;
}

/// Along the surface of a sphere, in metres.
double distance_between(const LatLon& a, const LatLon& b) {
  const auto direction = [](const LatLon& place) {
    const double latitude = radians(place.latitude);
    return at_height(std::cos(latitude) * rotation_vector(radians(place.longitude)),
                     std::sin(latitude));
  };
  return 2 * 6'371'000 * std::asin(std::min(1.0, (direction(a) - direction(b)).norm() / 2));
}

/// The tiles that may reach an area of the world frame. It spares a transform for each of the rest.
std::vector<const RasterTile*> tiles_near(const std::vector<RasterTile>& tiles, const Box2& area,
                                          const LatLon& origin) {
  const double area_reach = area.min().cwiseAbs().cwiseMax(area.max().cwiseAbs()).norm();
  std::vector<const RasterTile*> near;
  for (const RasterTile& tile : tiles) {
    constexpr double metres_per_degree = 112'000;
    const double tile_reach = tile.geographic_box().sizes().sum() * metres_per_degree;
    if (distance_between(origin, tile.center()) <= tile_reach + 1.1 * area_reach) {
      near.push_back(&tile);
    }
  }
  return near;
}

void mark_covered(const RasterTile& tile, const GdalCrs& crs, std::vector<Vec2> points,
                  std::vector<bool>& covered) {
  transform_points(transform_between(crs, tile.crs()), points);
  tile.to_pixels(points);
  const Box2 reach = grown(tile.pixels(), 1e-3);
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (reach.contains(points[i])) covered[i] = true;
  }
}

}  // namespace

ElevationSource::ElevationSource(const std::vector<std::filesystem::path>& files,
                                 const ElevationOptions& options, Warnings& warnings) {
  require_within("the number of terrain files", files.size(), 1, most_terrain_tiles);
  if (options.pixel_size) require_within("@pixel_size", *options.pixel_size, pixel_size_range);
  if (options.z_scale) require_within("@z_scale", *options.z_scale, z_scale_range);
  if (options.pixel_size && !options.crs.empty()) {
    throw InputError("@crs and @pixel_size both say where the raster lies; keep one");
  }
  if (options.pixel_size && files.size() > 1) {
    throw InputError("@pixel_size cannot say how {} files fit together; give one", files.size());
  }
  tiles_.reserve(files.size());
  for (const std::filesystem::path& file : files) tiles_.emplace_back(file, options, warnings);
}

ElevationSource::~ElevationSource() = default;

std::string ElevationSource::name() const {
  if (tiles_.size() == 1) return tiles_[0].name();
  return fmt::format("{} and {} more", tiles_[0].name(), tiles_.size() - 1);
}

double ElevationSource::pixel_size() const {
  return std::ranges::min_element(tiles_, {}, &RasterTile::pixel_size)->pixel_size();
}

GeographicBounds ElevationSource::bounds() const {
  const Box2 box = joined_geographic_box(tiles_);
  return {box.min().y(), box.max().y(), std::remainder(box.min().x(), 360),
          std::remainder(box.max().x(), 360)};
}

LatLon ElevationSource::center() const {
  const Vec2 middle = joined_geographic_box(tiles_).center();
  return std::ranges::min_element(tiles_, {},
                                  [&](const RasterTile& tile) {
                                    return distance_between(tile.center(),
                                                            {middle.y(), middle.x()});
                                  })
      ->center();
}

bool ElevationSource::covers(const LatLon& place) const {
  if (std::abs(place.latitude) > 90 || std::abs(place.longitude) > 180) return false;
  return covers({Vec2(0, 0)}, place)[0];
}

std::vector<bool> ElevationSource::covers(const std::vector<Vec2>& points,
                                          const LatLon& origin) const {
  const GdalCrs frame = crs_from_text(WorldFrame(origin).wkt());
  std::vector<bool> covered(points.size());
  for (const RasterTile* tile : tiles_near(tiles_, bounds_of(points), origin)) {
    mark_covered(*tile, frame, points, covered);
  }
  return covered;
}

void ElevationSource::resample(Grid& grid, const LatLon& origin, Resampling resampling) const {
  const GdalScope gdal;
  resample_tiles(tiles_near(tiles_, grid.bounds(), origin), crs_from_text(WorldFrame(origin).wkt()),
                 resampling, grid);
}

}  // namespace spokecity
