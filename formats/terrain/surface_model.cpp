#include "formats/terrain/surface_model.h"

#include "formats/gdal/gdal_access.h"
#include "formats/gdal/world_frame.h"
#include "world/path_limits.h"

namespace spokecity {
namespace {

/// A surface model is read onto at most this many cells.
constexpr double most_surface_cells = 16e6;

/// The origin, if the raster's CRS is a world frame.
std::optional<LatLon> own_frame_of(const GdalDataset& raster) {
  const GdalCrs crs = crs_copy(GDALGetSpatialRef(raster.get()));
  const char* projection = crs ? OSRGetAttrValue(crs.get(), "PROJECTION", 0) : nullptr;
  if (projection == nullptr || std::string_view(projection) != SRS_PT_TRANSVERSE_MERCATOR) {
    return std::nullopt;
  }
  const auto value = [&](const char* name) {
    return OSRGetNormProjParm(crs.get(), name, 0, nullptr);
  };
  if (value(SRS_PP_SCALE_FACTOR) != 1 || value(SRS_PP_FALSE_EASTING) != 0 ||
      value(SRS_PP_FALSE_NORTHING) != 0 || OSRGetLinearUnits(crs.get(), nullptr) != 1) {
    return std::nullopt;
  }
  return LatLon{value(SRS_PP_LATITUDE_OF_ORIGIN), value(SRS_PP_CENTRAL_MERIDIAN)};
}

Box2 extent_in_frame(GeographicBounds bounds, const LatLon& origin) {
  if (bounds.east < bounds.west) bounds.east += 360;
  const double across = bounds.east - bounds.west;
  const double from_west = std::remainder(origin.longitude - bounds.west - across / 2, 360);
  const double from_south = origin.latitude - (bounds.south + bounds.north) / 2;
  constexpr double few_degrees = 5;
  if (std::max({across, bounds.north - bounds.south, std::abs(from_west), std::abs(from_south)}) >
      few_degrees) {
    return grown(Box2(Vec2(0, 0)), farthest_path_coordinate);
  }
  const WorldFrame frame(origin);
  Box2 extent;
  for (const double latitude :
       {bounds.south, std::clamp(0.0, bounds.south, bounds.north), bounds.north}) {
    for (int step = 0; step <= 16; ++step) {
      const double longitude = std::remainder(bounds.west + across * step / 16, 360);
      extent.extend(frame.from_geographic({std::clamp(latitude, -90.0, 90.0), longitude}));
    }
  }
  return extent;
}

}  // namespace

SurfaceModel::SurfaceModel(const std::filesystem::path& file, const ElevationOptions& options,
                           const std::optional<LatLon>& origin, Warnings& warnings)
    : source_({file}, options, warnings) {
  const GdalScope gdal;
  const GdalDataset raster = open_raster(file, NamedBy::user);
  const auto own = options.crs.empty() && !options.pixel_size ? own_frame_of(raster) : std::nullopt;
  origin_ = origin.value_or(own.value_or(to_microdegrees(source_.center())));
  extent_ = extent_in_frame(source_.bounds(), origin_);
  std::array<double, 6> placement{};
  if (own == origin_ && GDALGetGeoTransform(raster.get(), placement.data()) == CE_None &&
      placement[1] > 0 && placement[1] == -placement[5]) {
    finest_ = placement[1];
  } else {
    // Cells that do not line up with the pixels spread each by up to a cell, so make them smaller.
    finest_ = std::exp2(std::floor(std::log2(source_.pixel_size() * 0.505)));
  }
}

Grid SurfaceModel::read(const Box2& window) const {
  const Box2 known = window.intersection(extent_);
  const Box2 box = known.isEmpty() ? Box2(window.center()) : known;
  for (double spacing = finest_;; spacing *= 2) {
    const Eigen::Array2d first = (box.min() / spacing).array().floor();
    const Eigen::Array2d count = ((box.max() / spacing).array().ceil() - first).max(1);
    if (count.prod() > most_surface_cells) continue;
    Grid grid(first * spacing, spacing, static_cast<int>(count.x()), static_cast<int>(count.y()));
    source_.resample(grid, origin_, Resampling::cover);
    return grid;
  }
}

}  // namespace spokecity
