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

int affordable_stride(const std::vector<RasterTile>& tiles, const Grid& ring) {
  constexpr double most_decoded_pixels = 60e6;
  constexpr int widest_stride = 8;
  const Vec2 size = ring.bounds().sizes();
  const auto cost = [&](int stride) {
    double pixels = 0;
    double area = 0;
    for (const RasterTile& tile : tiles) {
      pixels += tile.pixels_decoded(size, stride * ring.spacing);
      area += size.cwiseMin(tile.pixel_size() * tile.pixels().max()).prod();
    }
    // Tiles that are near need not lie under the ring.
    return pixels * std::min(size.prod() / std::max(area, 1.0), 1.0);
  };
  // Wider posts are of no use while they touch nearly as many blocks.
  int best = 1;
  for (int stride = 2; stride <= widest_stride && cost(best) > most_decoded_pixels; ++stride) {
    if (cost(stride) < 0.7 * cost(best)) best = stride;
  }
  return best;
}

/// A post beside a void of `sparse` is void.
void interpolate_posts(const Grid& sparse, int stride, Grid& posts) {
  const auto between = [stride](int post, const auto& height_of) {
    const float share = static_cast<float>(post % stride) / static_cast<float>(stride);
    const float before = height_of(post / stride);
    return share == 0 ? before : before + share * (height_of(post / stride + 1) - before);
  };
  for (int row = 0; row < posts.rows; ++row) {
    for (int column = 0; column < posts.columns; ++column) {
      posts.at(column, row) = between(row, [&](int north) {
        return between(column, [&](int east) { return sparse.at(east, north); });
      });
    }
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
  const std::vector<const RasterTile*> near = tiles_near(tiles_, grid.bounds(), origin);
  const GdalCrs frame = crs_from_text(WorldFrame(origin).wkt());
  const auto known_voids = [&] {
    std::size_t count = 0;
    for (const RasterTile* tile : near) count += tile->strays().voids.size();
    return count;
  };
  // A void shows only at its edge, and its middle may have been read before that.
  for (int pass = 0; pass < 2; ++pass) {
    for (const RasterTile& tile : tiles_) tile.strays().doubtful.reset();
    const std::size_t before = known_voids();
    resample_tiles(near, frame, resampling, grid);
    if (known_voids() == before) break;
  }
}

void ElevationSource::note_stray_heights(std::optional<double> sea_level,
                                         Warnings& warnings) const {
  for (const RasterTile& tile : tiles_) {
    const auto& [voids, doubtful] = tile.strays();
    if (!voids.empty()) {
      warnings.push_back(
          Message("{}: took its height of {:.6g} m for no data, as it lies far below all round it",
                  tile.name(), voids.front()));
    }
    if (doubtful && !(sea_level && *doubtful <= *sea_level)) {
      warnings.push_back(Message(
          "{}: a cliff parts its height of {:.6g} m from all round it; if that value stands for no "
          "data, mark it so with gdal_edit -a_nodata",
          tile.name(), *doubtful));
    }
  }
}

int ElevationSource::resample_far(Grid& ring, const LatLon& origin) const {
  const GdalScope gdal;
  const std::vector<const RasterTile*> near = tiles_near(tiles_, ring.bounds(), origin);
  std::vector<RasterTile> views;
  std::vector<const RasterTile*> pointers;
  views.reserve(near.size());
  pointers.reserve(near.size());
  for (const RasterTile* tile : near) {
    pointers.push_back(&views.emplace_back(tile->far_view(ring.spacing)));
  }
  const int stride = affordable_stride(views, ring);
  const GdalCrs frame = crs_from_text(WorldFrame(origin).wkt());
  const double spacing = stride * ring.spacing;
  Grid sparse(ring.center(0, 0) - Vec2::Constant(spacing / 2), spacing,
              (ring.columns + stride - 2) / stride + 1, (ring.rows + stride - 2) / stride + 1);
  resample_tiles(pointers, frame, Resampling::bilinear, sparse);
  interpolate_posts(sparse, stride, ring);
  return stride;
}

}  // namespace spokecity
